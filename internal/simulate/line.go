package simulate

// A line is a first-in first-out queue in a ring whose length is a power of 2.
type line[T any] struct {
	ring         []T
	head, length int
}

func (l *line[T]) push(x T) {
	if l.length == len(l.ring) {
		ring := make([]T, max(64, 2*len(l.ring)))
		copy(ring[copy(ring, l.ring[l.head:]):], l.ring[:l.head])
		l.ring, l.head = ring, 0
	}
	l.ring[(l.head+l.length)&(len(l.ring)-1)] = x
	l.length++
}

func (l *line[T]) front() *T { return &l.ring[l.head] }

func (l *line[T]) pop() T {
	x := l.ring[l.head]
	l.head, l.length = (l.head+1)&(len(l.ring)-1), l.length-1
	return x
}
