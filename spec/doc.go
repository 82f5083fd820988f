// Package spec is the view of a model file that a plugin reads, and the error that refuses bad
// input.
//
// [Parse] reads YAML or JSON and returns its root [Node]. A plugin checks the keys with
// [Node.Keys], reads its values, hands them to a constructor that reports faults with [Invalid],
// and gives those their line and column with [Node.Locate].
//
// Keys match in any letter case, with "-" and "_" alike. Any number may be a formula in the
// file's parameters, and stays exact. Nodes are immutable and safe for concurrent use.
package spec
