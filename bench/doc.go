// Package bench holds the benchmarks that are compared with other software. They use only the public API.
// The command in compare runs them beside their peers.
package bench
