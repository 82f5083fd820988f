package spec_test

import (
	"fmt"
	"log"

	"github.com/qmoments/qmoments/spec"
)

func ExampleParse() {
	file := "params: {p: 0.1}\ntransitions: [p 1-p; 1/3 2/3]\n"
	root, err := spec.Parse("chain.yaml", []byte(file), map[string]string{"p": "1/4"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(root.Get("transitions").Matrix())
	// Output: [[0.25 0.75] [1/3 2/3]] <nil>
}

func ExampleNode_Locate() {
	root, err := spec.Parse("queue.yaml", []byte("rates:\n  - 2\n  - -1\n"), nil)
	if err != nil {
		log.Fatal(err)
	}
	// A constructor finds the fault, and knows only the path.
	err = spec.Invalid("rates[2]", "a rate must be positive")
	fmt.Println(root.Locate(err))
	// Output: queue.yaml:3:5: rates[2]: a rate must be positive
}
