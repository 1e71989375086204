package main

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"pliable/internal/store"
	"pliable/lp"
)

func exportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "export GRAPH --out FILE.lp|FILE.mps",
		Short: "Write (P), (D) or the ILP for another solver",
		Long: `Export writes the whole of (P), (D) or the ILP, in CPLEX LP or free MPS format.
Link i is the variable x<i>, and cut i is y<i>. In MPS, (D) minimises -Σy.`,
		Example: "  experiments export germany50.gml --k 5 --model ilp --out model.lp\n  cbc model.lp",
		Args:    one("a network"),
	}
	flags := addInstanceFlags(cmd, oneK)
	var model, out string
	addChoice(cmd, &model, "model", "which problem to write", string(lp.ILP), string(lp.Primal), string(lp.Dual))
	cmd.Flags().StringVar(&out, "out", "", "the file to write, ending in .lp or .mps")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		write := lp.WriteLP
		if ext := strings.ToLower(filepath.Ext(out)); ext == ".mps" {
			write = lp.WriteMPS
		} else if ext != ".lp" {
			return errors.New("export needs --out FILE.lp or --out FILE.mps")
		}
		ctx, cancel := flags.limited(cmd)
		defer cancel()
		in, err := flags.load(ctx, cmd, args[0])
		if err != nil {
			return err
		}
		limit := min(1<<25/len(in.Nodes), 1<<31/max(1, len(in.Links)))
		switch cuts, listed := in.Cuts(ctx, limit); {
		case ctx.Err() != nil:
			return errors.New("listing the family took longer than the time limit")
		case !listed:
			return fmt.Errorf("the family has more cuts than the limit of %d for a model of this size", limit)
		case len(cuts) == 0 || len(in.Links) == 0:
			return errors.New("the family is empty or there are no links, so there is no model to write")
		default:
			if err := store.Write(out, func(w io.Writer) error { return write(w, in.Instance, cuts, lp.Model(model)) }); err != nil {
				return err
			}
			say(cmd.ErrOrStderr(), "wrote %s: %d cuts, %d links", out, len(cuts), len(in.Links))
			return nil
		}
	}
	return cmd
}
