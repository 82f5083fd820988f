// Package marked solves the queue MMAP[K]/G[K]/1 of He (1996): a Markovian arrival process whose
// transitions are marked with customer types, or with batches of them, and a general service time
// for each type. Customers are served in order of arrival.
//
// Importing the package registers the kind "marked". docs/kinds/marked.md maps the paper's
// equations to measures.
package marked
