package main

import (
	"cmp"
	"errors"
	"path/filepath"
	"runtime"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"pliable/internal/files/store"
	"pliable/internal/number/clp"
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

// open takes the output folder for the work that m describes.
func (f *folderFlags) open(cmd *cobra.Command, name string, m store.Manifest, o store.Opening) (
	folder string, unlock func(), err error,
) {
	if f.jobs < 1 {
		return "", nil, errors.New("--jobs must be at least 1")
	}
	m.Version, m.Tool, m.CLP, m.Command = store.Version, version, clp.Version(), commandLine(cmd)
	o.Overwrite = f.overwrite
	o.Note = func(text string) { say(cmd.ErrOrStderr(), "note: %s", text) }
	folder = f.path(name)
	unlock, err = m.Open(folder, o)
	return folder, unlock, err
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

func (f *folderFlags) path(name string) string { return cmp.Or(f.out, filepath.Join("results", name)) }
