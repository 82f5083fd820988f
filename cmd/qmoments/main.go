// Command qmoments gives exact answers for single-server queues. Run "qmoments --help" for its manual.
package main

import (
	"os"

	"github.com/qmoments/qmoments/internal/cli"
)

func main() { os.Exit(cli.Main()) }
