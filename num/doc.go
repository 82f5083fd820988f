// Package num is real and complex arithmetic at a precision chosen at run time: float64, or any number of bits.
//
// An algorithm is written once, on [Number] and [Vector], and runs at whichever [Precision] its inputs have.
// An [Exact] is a model's parameter, which is rounded afresh for each precision.
//
// # Conventions
//
//   - A result has the precision of the receiver. Other operands are rounded to it first.
//   - A number is real when its imaginary part is exactly 0. Real data costs real arithmetic and stays real, until a
//     function such as Sqrt leaves the axis. Branches are the principal ones, closed from above; zero has no sign.
//   - No value causes a panic. Division by zero and overflow give an infinity or NaN, which propagates, and underflow
//     gives 0. Big precisions have the exponent range of big.Float.
//   - Numbers are immutable, and everything is safe for concurrent use except writing to a Vector.
//
// # Accuracy
//
// At a big precision, real arithmetic and real functions are within one unit in the last place, and arithmetic and
// Sqrt are exact whenever the result is representable. Complex results are within a few units of their modulus.
// A dot product, and so each coefficient of a convolution or entry of a matrix product, is summed with guard bits and
// rounded once: its error is relative to its own terms, however large the other entries are.
//
// The last bit of a result may depend on the processor. The environment variable QMOMENTS_KERNEL (generic, adx or ifma)
// forces a set of instructions; generic is pure Go. The package needs a 64-bit processor.
package num
