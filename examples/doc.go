// Package examples holds the model files that are built into the qmoments command: textbook queues
// and the examples of the papers behind each kind of model.
package examples
