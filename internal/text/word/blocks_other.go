//go:build !amd64 || purego

package word

func plainBlocks(s string) int  { return plainBlocksInGo(s) }
func base64Blocks(s string) int { return base64BlocksInGo(s) }
