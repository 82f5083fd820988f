// Package all registers every kind of queue that comes with qmoments. Import it for its effect.
package all
