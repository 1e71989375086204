package main

import (
	"errors"
	"runtime"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"pliable/experiments/pipeline"
	"pliable/internal/text/words"
)

// folderFlags are the flags of the commands that fill a folder.
type folderFlags struct {
	out       string
	jobs      int
	overwrite bool
}

func addFolderFlags(cmd *cobra.Command, defaultOut string) *folderFlags {
	f := &folderFlags{}
	cmd.Flags().StringVar(&f.out, "out", "", "the folder to fill (default "+defaultOut+")")
	cmd.Flags().IntVar(&f.jobs, "jobs", runtime.GOMAXPROCS(0), "how many cores to use")
	cmd.Flags().BoolVar(&f.overwrite, "overwrite", false, "discard the results that the folder holds")
	return f
}

// options returns those of a call that fills the folder.
func (f *folderFlags) options(cmd *cobra.Command, bar *progress) (pipeline.Options, error) {
	o := pipeline.Options{Out: f.out, Overwrite: f.overwrite, Command: commandLine(cmd), Log: bar, Progress: bar.set}
	if f.jobs < 1 {
		return o, errors.New("--jobs must be at least 1")
	}
	if cmd.Flags().Changed("jobs") { // Slurm has another default
		o.Jobs = f.jobs
	}
	return o, nil
}

// placeFlags only say where and how a command runs, and so are no part of what its folder holds.
var placeFlags = []string{"out", "jobs", "overwrite", "slurm", "partition", "sbatch"}

// commandLine returns the command that repeats a folder's work.
func commandLine(cmd *cobra.Command) string {
	line := append([]string{"experiments", cmd.Name()}, cmd.Flags().Args()...)
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		list, isList := flag.Value.(pflag.SliceValue)
		switch {
		case !flag.Changed || slices.Contains(placeFlags, flag.Name):
		case flag.Value.Type() == "bool":
			line = append(line, "--"+flag.Name+"="+flag.Value.String())
		case isList:
			for _, value := range list.GetSlice() {
				line = append(line, "--"+flag.Name, value)
			}
		default:
			line = append(line, "--"+flag.Name, flag.Value.String())
		}
	})
	return words.Shell(line)
}
