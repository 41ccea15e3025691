//go:build !purego

#include "textflag.h"

// This uses SSE2, which every amd64 processor has.

// FILL sets each byte of the register X to the constant C. It changes DX.
#define FILL(C, X) \
	MOVQ       $(C*0x0101010101010101), DX \
	MOVQ       DX, X                       \
	PUNPCKLQDQ X, X

// PCMPGTB compares with sign, so a byte that is not ASCII counts as less than any that is.

// COPY copies the block at the offset AX, or the last block if that starts earlier, at
// CX. It adds the marks of the block's special bytes to X3.
#define COPY \
	CMPQ    AX, CX         \
	CMOVQGT CX, AX         \
	MOVOU   (SI)(AX*1), X0 \
	MOVOU   X0, (DI)(AX*1) \
	MOVO    X4, X1         \
	PCMPGTB X0, X1         \ // X1 marks what is less than a space,
	MOVO    X0, X2         \
	PCMPEQB X5, X2         \ // X2 the quotes,
	PCMPEQB X6, X0         \ // and X0 the backslashes.
	POR     X2, X1         \
	POR     X0, X3         \
	POR     X1, X3

// func copyBlocks(dst *byte, s string) (plain bool)
TEXT ·copyBlocks(SB), NOSPLIT, $0-25
	MOVQ dst+0(FP), DI
	MOVQ s_base+8(FP), SI
	MOVQ s_len+16(FP), CX
	SUBQ $16, CX          // The last block ends with s, and may overlap the one before.
	XORQ AX, AX
	PXOR X3, X3
	FILL(0x20, X4)        // a space
	FILL(0x22, X5)        // a quote
	FILL(0x5C, X6)        // a backslash

loop:
	// With two blocks a round, most text is done in one.
	COPY
	ADDQ $16, AX
	COPY
	CMPQ AX, CX
	LEAQ 16(AX), AX
	JLT  loop

	PMOVMSKB X3, DX
	TESTL    DX, DX
	SETEQ    plain+24(FP)
	RET

// func Base64Blocks(s string) int
TEXT ·Base64Blocks(SB), NOSPLIT, $0-24
	MOVQ s_base+0(FP), SI
	MOVQ s_len+8(FP), CX
	ANDQ $-16, CX         // Nothing beyond the whole blocks is read.
	XORQ AX, AX
	FILL(0x20, X4)        // the bit of lower case
	FILL(0x05, X5)        // moves 'z' to 0x7F, the highest byte with sign
	FILL(0x65, X6)        // what comes before 'a', moved likewise
	FILL(0x46, X7)        // moves '9' to 0x7F
	FILL(0x74, X8)        // what comes before '/', moved likewise; '0' follows '/'
	FILL(0x2B, X9)        // a plus sign

loop:
	CMPQ     AX, CX
	JEQ      done
	MOVOU    (SI)(AX*1), X0
	MOVO     X0, X1
	POR      X4, X1
	PADDB    X5, X1
	PCMPGTB  X6, X1         // X1 marks the letters,
	MOVO     X0, X2
	PADDB    X7, X2
	PCMPGTB  X8, X2         // X2 the slashes and digits,
	PCMPEQB  X9, X0         // and X0 the plus signs.
	POR      X2, X1
	POR      X0, X1
	PMOVMSKB X1, DX
	CMPL     DX, $0xFFFF
	JNE      done
	ADDQ     $16, AX
	JMP      loop

done:
	MOVQ AX, ret+16(FP)
	RET
