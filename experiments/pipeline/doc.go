// Package pipeline does for a Go program what the command does: it runs suites into result folders,
// merges and verifies those, solves single networks and hunts for bad instances. The command is
// built on it, so both give the same rows, summaries and certificates.
//
// [pliable/experiments/folders.Open] reads a folder back, and [pliable/plots.Report] makes its
// tables and figures.
//
// Instances are solved in child processes, so that a crash or a limit costs one row and not the run.
// Each child, and each task on Slurm, is your own program, started again. This package takes it over
// while it is initialised, so your main function does not run there and needs no code for it.
package pipeline
