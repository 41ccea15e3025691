// Package project has the tests that concern the repository as a whole: that the
// manual matches the code, and that imports run one way.
package project
