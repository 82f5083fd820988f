#include "textflag.h"

// A short product keeps a window of its words in CX and R8 to R15, and writes them to BX as they are finished.
// SI and DI point one word below x and y.

DATA zero<>+0(SB)/8, $0
GLOBL zero<>(SB), RODATA, $8

// BEGIN starts the row of y[j], with both carries clear.
#define BEGIN(j) \
	MOVQ (8*j+8)(DI), DX; \
	XORL AX, AX

// MERGE adds what an earlier strip of x left in word k.
#define MERGE(k, word) ADOXQ (8*k)(BX), word

// PRODUCT adds x[i] y[j] to two words of the window; the upper one moves to a fresh register.
#define PRODUCT(i, lower, upper, fresh) \
	MULXQ (8*i+8)(SI), AX, fresh; \
	ADCXQ AX, lower;              \
	ADOXQ upper, fresh

// LAST ends a row with a new top word.
#define LAST(i, lower, fresh) \
	PRODUCT(i, lower, zero<>(SB), fresh); \
	ADCQ $0, fresh

#define STORE(k, word) MOVQ word, (8*k)(BX)

// SHIFTED adds word k of the product at R8, times the power of two in DX, to the sum at R15.
#define SHIFTED(k, spill, next) \
	MULXQ (8*k+8)(R8), AX, next; \
	LEAQ  (AX)(spill*1), AX;     \
	ADCQ  AX, (8*k)(R15)

#include "adx_unrolled_amd64.h"

// ROW adds word k of x w to z, with the carries in the two flags.
#define ROW(k, spill, next) \
	MULXQ (8*k)(SI), AX, next; \
	ADCXQ spill, AX;           \
	ADOXQ (8*k)(DI), AX;       \
	MOVQ  AX, (8*k)(DI)

// FOLD moves both flags into the carry word BX, which has room for them, and steps over the words that are done.
#define FOLD(words) \
	ADCXQ R9, BX;         \
	ADOXQ R9, BX;         \
	ADDQ  $(8*words), SI; \
	ADDQ  $(8*words), DI

// func addMulADX(z, x []uint64, w uint64) (carry uint64)
TEXT ·addMulADX(SB), NOSPLIT, $0-64
	MOVQ z_base+0(FP), DI
	MOVQ z_len+8(FP), CX
	MOVQ x_base+24(FP), SI
	MOVQ w+48(FP), DX
	XORL BX, BX
	SUBQ $8, CX
	JLT  four

eight:
	XORL R9, R9
	ROW(0, BX, R8); ROW(1, R8, BX); ROW(2, BX, R8); ROW(3, R8, BX)
	ROW(4, BX, R8); ROW(5, R8, BX); ROW(6, BX, R8); ROW(7, R8, BX)
	FOLD(8)
	SUBQ $8, CX
	JGE  eight

four:
	TESTQ $4, CX
	JZ    two
	XORL  R9, R9
	ROW(0, BX, R8); ROW(1, R8, BX); ROW(2, BX, R8); ROW(3, R8, BX)
	FOLD(4)

two:
	TESTQ $2, CX
	JZ    one
	XORL  R9, R9
	ROW(0, BX, R8); ROW(1, R8, BX)
	FOLD(2)

one:
	TESTQ $1, CX
	JZ    done
	XORL  R9, R9
	ROW(0, BX, R8)
	MOVQ  R8, BX
	FOLD(1)

done:
	MOVQ BX, carry+56(FP)
	RET

// func mulHighADX(z, x, y *uint64, n int)
TEXT ·mulHighADX(SB), NOSPLIT, $0-32
	MOVQ z+0(FP), BX
	MOVQ x+8(FP), SI
	MOVQ y+16(FP), DI
	MOVQ n+24(FP), CX
	SUBQ $8, SI
	SUBQ $8, DI
	LEAQ highs<>(SB), AX
	MOVQ -8(AX)(CX*8), AX
	JMP  AX

// func accumulateADX(acc, x, y *uint64, xStep, yStep, count, n, top int, flip uint64)
TEXT ·accumulateADX(SB), NOSPLIT, $48-72
	MOVQ n+48(FP), CX
	LEAQ highs<>(SB), AX
	MOVQ -8(AX)(CX*8), AX
	MOVQ AX, high-8(SP)
	LEAQ shifts<>(SB), AX
	MOVQ -8(AX)(CX*8), AX
	MOVQ AX, shift-16(SP)
	LEAQ 16(CX*8), AX
	MOVQ AX, sumBytes-24(SP)
	MOVQ acc+0(FP), BX
	LEAQ (BX)(AX*2), BX
	INCQ CX
	SHLQ $6, CX
	MOVQ CX, sumBits-32(SP)
	MOVQ x+8(FP), SI
	MOVQ y+16(FP), DI
	MOVQ count+40(FP), AX
	MOVQ AX, left-40(SP)

term:
	MOVQ  (SI), AX
	MOVQ  (DI), CX
	TESTQ AX, AX
	JZ    next
	TESTQ CX, CX
	JZ    next

	// How many bits does the term lie below the top?
	SARQ $3, AX
	SARQ $3, CX
	MOVQ top+56(FP), R14
	SUBQ AX, R14
	SUBQ CX, R14
	CMPQ R14, sumBits-32(SP)
	JAE  next
	MOVQ R14, below-48(SP)
	MOVQ high-8(SP), AX
	CALL AX

	// R15 is the sum for the sign of this term.
	MOVQ flip+64(FP), R15
	XORQ (SI), R15
	XORQ (DI), R15
	ANDQ $1, R15
	NEGQ R15
	ANDQ sumBytes-24(SP), R15
	ADDQ acc+0(FP), R15

	// Move down by whole words, rounded up, and back up by a multiplication.
	MOVQ  below-48(SP), R14
	LEAQ  63(R14), R8
	SHRQ  $6, R8
	LEAQ  (BX)(R8*8), R8
	NEGQ  R14
	MOVL  $1, DX
	SHLXQ R14, DX, DX
	MULXQ (R8), AX, CX
	MOVQ  shift-16(SP), R13
	XORL  AX, AX
	CALL  R13

next:
	ADDQ xStep+24(FP), SI
	ADDQ yStep+32(FP), DI
	DECQ left-40(SP)
	JNZ  term
	RET
