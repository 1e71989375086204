package main

import (
	"cmp"
	"errors"
	"path/filepath"
	"runtime"

	"github.com/spf13/cobra"

	"pliable/internal/clp"
	"pliable/internal/store"
	"pliable/internal/words"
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
func (f *folderFlags) open(cmd *cobra.Command, name string, m store.Manifest) (folder string, unlock func(), err error) {
	if f.jobs < 1 {
		return "", nil, errors.New("--jobs must be at least 1")
	}
	m.Version, m.Tool, m.CLP, m.Command = store.Version, version, clp.Version(), commandLine(cmd)
	folder, m.Note = f.path(name), func(text string) { say(cmd.ErrOrStderr(), "note: %s", text) }
	unlock, err = m.Open(folder, f.overwrite)
	return folder, unlock, err
}

// commandLine returns the command without the flags that only say where and how it ran.
func commandLine(cmd *cobra.Command) string {
	line := append([]string{"experiments", cmd.Name()}, cmd.Flags().Args()...)
	for _, name := range []string{"data", "family", "k", "lambda", "links", "costs", "capacity", "pairs", "p", "q", "safe", "read-as", "names", "seed", "ties", "algorithm", "pliable", "stop-after", "lp", "from-scratch", "method", "evaluations", "time-limit", "memory-limit"} {
		switch flag := cmd.Flag(name); {
		case flag == nil || !flag.Changed:
		case flag.Value.Type() == "bool":
			line = append(line, "--"+name+"="+flag.Value.String())
		case flag.Value.Type() == "stringArray":
			values, _ := cmd.Flags().GetStringArray(name) // the type was just checked
			for _, value := range values {
				line = append(line, "--"+name, value)
			}
		default:
			line = append(line, "--"+name, flag.Value.String())
		}
	}
	return words.Shell(line)
}

func (f *folderFlags) path(name string) string { return cmp.Or(f.out, filepath.Join("results", name)) }
