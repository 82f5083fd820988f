#include "textflag.h"
#include "go_asm.h"

// Registers of dotIFMA and of the block routines that it calls:
//   SI, DI    eight entries of each line     R10, R11  the strides of the lines
//   BX        the sums: a vector of carries, then one for each column     R12  the number of columns
//   Z30       how many digits each term lies below the top     Z29  ones
//   K1        the terms that count           K2, K3    the negative and the positive ones among them
// A block routine may change AX, CX, DX, R8, R9, R15, K4 to K7 and Z0 to Z27.

#define ZERO(z) VPXORQ z, z, z

// NEXT loads the next digit of a line.
#define NEXT(row, stride, z) \
	ADDQ      stride, row; \
	VMOVDQU64 (row), z

// HIGH adds the high half of x times the digit in Z27 to a column; BOTH adds the low half to the next one too.
#define HIGH(x, column) VPMADD52HUQ Z27, x, column
#define BOTH(x, column, next) \
	VPMADD52HUQ Z27, x, column; \
	VPMADD52LUQ Z27, x, next

// STAGE selects in K4 the terms that move down by 2^bit digits, and in K5 the others.
#define STAGE(bit) \
	VPSLLQ   $bit, Z29, Z27;   \
	VPTESTMQ Z27, Z30, K1, K4; \
	KNOTW    K4, K5

#define MOVE(from, to) VMOVDQA64 from, K4, to
#define DROP(z) VMOVDQA64.Z z, K5, z

// SUM adds a column to its sum, with the signs of the terms.
#define SUM(c, z) \
	VMOVDQU64 (64*c+64)(BX), Z27; \
	VPADDQ    z, Z27, K3, Z27;    \
	VPSUBQ    z, Z27, K2, Z27;    \
	VMOVDQU64 Z27, (64*c+64)(BX)

#include "ifma_unrolled_amd64.h"

// longBlock is the block routine for any multiple of four columns. It writes the products after the sums.
TEXT longBlock<>(SB), NOSPLIT, $64-0
	MOVQ R12, R15
	SHLQ $6, R15
	LEAQ 64(BX)(R15*1), R15
	MOVQ R15, DX
	XORL CX, CX
	ZERO(Z16)

tile:
	// Four diagonals end at CX. The digits of x go up from there, and Z8 to Z11 slide down those of y.
	ADDQ      $4, CX
	VMOVDQA64 Z16, Z0
	ZERO(Z1); ZERO(Z2); ZERO(Z3); ZERO(Z4); ZERO(Z5); ZERO(Z6); ZERO(Z16)
	ZERO(Z8); ZERO(Z9); ZERO(Z10)
	MOVQ      CX, R8
	IMULQ     R10, R8
	ADDQ      SI, R8
	MOVQ      DI, R9

#define SLIDE(a, b, c, d) \
	NEXT(R9, R11, d);       \
	VMOVDQU64   (R8), Z27;  \
	SUBQ        R10, R8;    \
	BOTH(a, Z0, Z4);        \
	BOTH(b, Z1, Z5);        \
	BOTH(c, Z2, Z6);        \
	BOTH(d, Z3, Z16)

digits:
	SLIDE(Z8, Z9, Z10, Z11)
	SLIDE(Z9, Z10, Z11, Z8)
	SLIDE(Z10, Z11, Z8, Z9)
	SLIDE(Z11, Z8, Z9, Z10)
	CMPQ R8, SI
	JNE  digits

	VPADDQ    Z4, Z1, Z1
	VPADDQ    Z5, Z2, Z2
	VPADDQ    Z6, Z3, Z3
	VMOVDQU64 Z0, (DX)
	VMOVDQU64 Z1, 64(DX)
	VMOVDQU64 Z2, 128(DX)
	VMOVDQU64 Z3, 192(DX)
	ADDQ      $256, DX
	CMPQ      CX, R12
	JLT       tile

	// Add the products to the sums, one pass for each distinct shift.
	VMOVDQU64 Z30, (SP)
	KMOVW     K1, AX

shift:
	BSFL         AX, CX
	MOVQ         (SP)(CX*8), CX
	VPBROADCASTQ CX, Z27
	VPCMPEQQ     Z27, Z30, K1, K4
	KMOVW        K4, DX
	XORL         DX, AX
	KANDW        K4, K2, K5
	KANDW        K4, K3, K6
	SHLQ         $6, CX
	LEAQ         64(BX)(CX*1), R8
	MOVQ         R15, R9

column:
	VMOVDQU64 (R9), Z0
	VMOVDQU64 (R8), Z1
	VPADDQ    Z0, Z1, K6, Z1
	VPSUBQ    Z0, Z1, K5, Z1
	VMOVDQU64 Z1, (R8)
	ADDQ      $64, R9
	ADDQ      $64, R8
	CMPQ      R8, R15
	JNE       column
	TESTL     AX, AX
	JNZ       shift
	RET

// LIVE sets K1 to the lanes that are left of a count.
#define LIVE(count) \
	MOVL    $8, AX;     \
	CMPQ    count, AX;  \
	CMOVQLT count, AX;  \
	MOVL    $255, CX;   \
	BZHIL   AX, CX, CX; \
	KMOVW   CX, K1

// CARRY leaves 52 bits of the sum at R8 in Z1, and the rest in Z0 for the column above.
#define CARRY \
	VPADDQ (R8), Z0, Z1; \
	VPSRAQ $52, Z1, Z0;  \
	VPANDQ Z28, Z1, Z1

// TOTAL writes the sum of the lanes of Z1 to (DX), and clears the sum at R8 for the next call.
#define TOTAL \
	VMOVDQU64     Z3, (R8);      \
	VEXTRACTI64X4 $1, Z1, Y2;    \
	VPADDQ        Y2, Y1, Y1;    \
	VEXTRACTI128  $1, Y1, X2;    \
	VPADDQ        X2, X1, X1;    \
	VPSHUFD       $0x4e, X1, X2; \
	VPADDQ        X2, X1, X1;    \
	VMOVQ         X1, (DX)

// func dotIFMA(digits, work, x, y *uint64, xStride, yStride, count, columns int) (top int)
TEXT ·dotIFMA(SB), NOSPLIT, $8-72
	MOVQ work+8(FP), BX
	MOVQ x+16(FP), SI
	MOVQ y+24(FP), DI
	MOVQ xStride+32(FP), R10
	MOVQ yStride+40(FP), R11
	MOVQ count+48(FP), R13
	MOVQ columns+56(FP), R12

	LEAQ longBlock<>(SB), AX
	CMPQ R12, $const_unrolledColumns
	JGT  chosen
	LEAQ blocks<>(SB), AX
	MOVQ (AX)(R12*8), AX

chosen:
	MOVQ         AX, block-8(SP)
	VPTERNLOGQ   $0xff, Z28, Z28, Z28
	VPSLLQ       $63, Z28, Z31
	VPSRLQ       $63, Z28, Z29
	VPSRLQ       $12, Z28, Z28
	XORL         DX, DX
	MOVQ         R13, R8

	// Find the top exponent, in every lane of Z31.
largest:
	LIVE(R8)
	VMOVDQU64 (SI)(DX*1), Z0
	VPADDQ    (DI)(DX*1), Z0, Z0
	VPMAXSQ   Z0, Z31, K1, Z31
	ADDQ      $64, DX
	SUBQ      $8, R8
	JGT       largest

	VSHUFI64X2 $0x4e, Z31, Z31, Z0
	VPMAXSQ    Z0, Z31, Z31
	VSHUFI64X2 $0xb1, Z31, Z31, Z0
	VPMAXSQ    Z0, Z31, Z31
	VPSHUFD    $0x4e, Z31, Z0
	VPMAXSQ    Z0, Z31, Z31
	VPSRAQ     $2, Z31, Z31
	VMOVQ      X31, top+64(FP)

	// R14 counts the columns added since the last carry. Each block adds less than columns 2^53 to a sum.
	XORL R14, R14

terms:
	LIVE(R13)
	VMOVDQU64    (SI), Z0
	VPADDQ       (DI), Z0, Z0
	VPSRAQ       $2, Z0, Z30
	VPSUBQ       Z30, Z31, Z30
	VPBROADCASTQ R12, Z1
	VPCMPGTQ     Z30, Z1, K1, K1
	KORTESTW     K1, K1
	JZ           next
	VPTESTMQ     Z29, Z0, K1, K2
	KXORW        K1, K2, K3

	ADDQ R12, R14
	CMPQ R14, $const_maxColumns
	JLE  multiply
	MOVQ R12, R14
	MOVQ R12, R8
	SHLQ $6, R8
	ADDQ BX, R8
	ZERO(Z0)

carry:
	CARRY
	VMOVDQU64 Z1, (R8)
	SUBQ      $64, R8
	CMPQ      R8, BX
	JNE       carry
	VPADDQ    (BX), Z0, Z0
	VMOVDQU64 Z0, (BX)

multiply:
	MOVQ block-8(SP), AX
	CALL AX

next:
	ADDQ $64, SI
	ADDQ $64, DI
	SUBQ $8, R13
	JGT  terms

	MOVQ digits+0(FP), DX
	SHLQ $6, R12
	LEAQ (BX)(R12*1), R8
	ZERO(Z0)
	ZERO(Z3)

total:
	CARRY
	TOTAL
	ADDQ   $8, DX
	SUBQ   $64, R8
	CMPQ   R8, BX
	JNE    total
	VPADDQ (BX), Z0, Z1
	TOTAL
	VZEROUPPER
	RET

#define DIAGONAL(k, high, low) \
	VMOVDQU64 (64*k)(DI), Z8; \
	BOTH(Z8, high, low)

// func diagonalsIFMA(high, low, x, y *uint64, count int)
TEXT ·diagonalsIFMA(SB), NOSPLIT, $0-40
	MOVQ x+16(FP), SI
	MOVQ y+24(FP), DI
	MOVQ count+32(FP), CX
	ZERO(Z0); ZERO(Z1); ZERO(Z2); ZERO(Z3); ZERO(Z4); ZERO(Z5); ZERO(Z6); ZERO(Z7)

digit:
	VPBROADCASTQ (SI), Z27
	DIAGONAL(0, Z0, Z4); DIAGONAL(1, Z1, Z5); DIAGONAL(2, Z2, Z6); DIAGONAL(3, Z3, Z7)
	ADDQ         $8, SI
	SUBQ         $8, DI
	DECQ         CX
	JNZ          digit

	MOVQ      high+0(FP), SI
	MOVQ      low+8(FP), DI
	VMOVDQU64 Z0, (SI)
	VMOVDQU64 Z1, 64(SI)
	VMOVDQU64 Z2, 128(SI)
	VMOVDQU64 Z3, 192(SI)
	VMOVDQU64 Z4, (DI)
	VMOVDQU64 Z5, 64(DI)
	VMOVDQU64 Z6, 128(DI)
	VMOVDQU64 Z7, 192(DI)
	VZEROUPPER
	RET
