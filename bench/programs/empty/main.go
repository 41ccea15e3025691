// Command empty does nothing. It is the baseline for the time that a program takes to start.
package main

func main() {}
