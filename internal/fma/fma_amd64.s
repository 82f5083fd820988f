#include "textflag.h"

// Both routines sweep z in tiles, the widest first, and keep a tile's sums in registers while they go down the rows.
//   DI  the tile of z     SI  the tile in the first row     CX  float64s left     Y14  the sign
//   AX  the weight        BX  the tile in its row           DX  rows left

#define ARGUMENTS \
	MOVQ         z+0(FP), DI;       \
	MOVQ         weights+8(FP), R8; \
	MOVQ         rows+16(FP), SI;   \
	MOVQ         width+24(FP), CX;  \
	MOVQ         count+32(FP), R9;  \
	MOVQ         stride+40(FP), R10; \
	VBROADCASTSD sign+48(FP), Y14

#define TILE(width, narrower) \
	CMPQ CX, $width; \
	JLT  narrower;   \
	MOVQ R8, AX;     \
	MOVQ SI, BX;     \
	MOVQ R9, DX

#define NEXTROW(size, again) \
	ADDQ $size, AX; \
	ADDQ R10, BX;   \
	DECQ DX;        \
	JNZ  again

#define NEXTTILE(width, again) \
	ADDQ $(8*width), DI; \
	ADDQ $(8*width), SI; \
	SUBQ $width, CX;     \
	JMP  again

#define ZERO2(a, b) VXORPD a, a, a; VXORPD b, b, b
#define ZERO4(a, b, c, d) ZERO2(a, b); ZERO2(c, d)

#define REAL(k, sum) VFMADD231PD (32*k)(BX), Y12, sum

#define STORE(k, sum, sign) \
	VFMADD213PD (32*k)(DI), sign, sum; \
	VMOVUPD     sum, (32*k)(DI)

// func addRealRows(z, weights, rows unsafe.Pointer, width, count, stride int, sign float64)
TEXT ·addRealRows(SB), NOSPLIT, $0-56
	ARGUMENTS

tile32:
	TILE(32, tile16)
	ZERO4(Y0, Y1, Y2, Y3); ZERO4(Y4, Y5, Y6, Y7)

row32:
	VBROADCASTSD (AX), Y12
	REAL(0, Y0); REAL(1, Y1); REAL(2, Y2); REAL(3, Y3); REAL(4, Y4); REAL(5, Y5); REAL(6, Y6); REAL(7, Y7)
	NEXTROW(8, row32)
	STORE(0, Y0, Y14); STORE(1, Y1, Y14); STORE(2, Y2, Y14); STORE(3, Y3, Y14)
	STORE(4, Y4, Y14); STORE(5, Y5, Y14); STORE(6, Y6, Y14); STORE(7, Y7, Y14)
	NEXTTILE(32, tile32)

tile16:
	TILE(16, tile4)
	ZERO4(Y0, Y1, Y2, Y3)

row16:
	VBROADCASTSD (AX), Y12
	REAL(0, Y0); REAL(1, Y1); REAL(2, Y2); REAL(3, Y3)
	NEXTROW(8, row16)
	STORE(0, Y0, Y14); STORE(1, Y1, Y14); STORE(2, Y2, Y14); STORE(3, Y3, Y14)
	NEXTTILE(16, tile16)

tile4:
	TILE(4, tile1)
	VXORPD Y0, Y0, Y0

row4:
	VBROADCASTSD (AX), Y12
	REAL(0, Y0)
	NEXTROW(8, row4)
	STORE(0, Y0, Y14)
	NEXTTILE(4, tile4)

tile1:
	TILE(1, done)
	VXORPD X0, X0, X0

row1:
	VMOVSD      (AX), X12
	VFMADD231SD (BX), X12, X0
	NEXTROW(8, row1)
	VFMADD213SD (DI), X14, X0
	VMOVSD      X0, (DI)
	NEXTTILE(1, tile1)

done:
	VZEROUPPER
	RET

// A complex tile sums the row times the real and the imaginary part of the weight separately, and joins them at the end.
#define WEIGHT VBROADCASTSD (AX), Y12; VBROADCASTSD 8(AX), Y13

#define COMPLEX(k, byReal, byImag) \
	VMOVUPD     (32*k)(BX), Y11;  \
	VFMADD231PD Y11, Y12, byReal; \
	VFMADD231PD Y11, Y13, byImag

#define JOIN(k, byReal, byImag, sign) \
	VPERMILPD $5, byImag, byImag;     \
	VADDSUBPD byImag, byReal, byReal; \
	STORE(k, byReal, sign)

// func addComplexRows(z, weights, rows unsafe.Pointer, width, count, stride int, sign float64)
TEXT ·addComplexRows(SB), NOSPLIT, $0-56
	ARGUMENTS

tile16:
	TILE(16, tile8)
	ZERO4(Y0, Y1, Y2, Y3); ZERO4(Y4, Y5, Y6, Y7)

row16:
	WEIGHT
	COMPLEX(0, Y0, Y1); COMPLEX(1, Y2, Y3); COMPLEX(2, Y4, Y5); COMPLEX(3, Y6, Y7)
	NEXTROW(16, row16)
	JOIN(0, Y0, Y1, Y14); JOIN(1, Y2, Y3, Y14); JOIN(2, Y4, Y5, Y14); JOIN(3, Y6, Y7, Y14)
	NEXTTILE(16, tile16)

tile8:
	TILE(8, tile4)
	ZERO4(Y0, Y1, Y2, Y3)

row8:
	WEIGHT
	COMPLEX(0, Y0, Y1); COMPLEX(1, Y2, Y3)
	NEXTROW(16, row8)
	JOIN(0, Y0, Y1, Y14); JOIN(1, Y2, Y3, Y14)
	NEXTTILE(8, tile8)

tile4:
	TILE(4, tile2)
	ZERO2(Y0, Y1)

row4:
	WEIGHT
	COMPLEX(0, Y0, Y1)
	NEXTROW(16, row4)
	JOIN(0, Y0, Y1, Y14)
	NEXTTILE(4, tile4)

tile2:
	TILE(2, done)
	ZERO2(X0, X1)

row2:
	WEIGHT
	VFMADD231PD (BX), X12, X0
	VFMADD231PD (BX), X13, X1
	NEXTROW(16, row2)
	JOIN(0, X0, X1, X14)

done:
	VZEROUPPER
	RET
