package main

import (
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"pliable/plots"
)

func tableCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "table DIR...",
		Short: "Make any table from the rows of result folders",
		Long: `Table groups the rows of result folders down and across, and gives statistics of a value.
Columns are named as in results.csv and timings.csv. There are also excess (k−λ), floor (the
worst known ratio), and algorithm, cost, difference and seconds for the rows of algorithms.csv.
Algorithms are compared on the instances that all of them covered.`,
		Example: `  experiments table results/small-cuts --rows beta --columns cost_model --where 'n>=50'
  experiments table results/mine --instances --format tex --label tab:networks
  experiments table results/mine --rows algorithm --sort mean
  experiments table results/mine --rows algorithm --against greedy
  experiments table results/small-cuts --trends --where dataset=grid --where ties=first`,
		Args: cobra.MinimumNArgs(1),
	}
	var q plots.Query
	var format string
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringSliceVar(&q.Rows, "rows", nil, "the columns to group by, down (default dataset)")
	flags.StringSliceVar(&q.Columns, "columns", nil, "the columns to group by, across")
	flags.StringArrayVar(&q.Where, "where", nil,
		"a condition such as n>=50 or cost_model=unit,distance; may be repeated")
	flags.StringSliceVar(&q.Values, "value", nil, "the columns to describe (default ratio)")
	flags.StringSliceVar(&q.Statistics, "statistic", nil,
		"count, missing, mean, interval, median, p95, min, max, or against WGMV wins, ties, losses "+
			"(default count,mean,interval)")
	flags.BoolVar(&q.Instances, "instances", false, "a row for each instance: network, n, λ, k, WGMV, LP, OPT and time")
	flags.StringVar(&q.Against, "against", "",
		"the algorithm that wins, ties, losses and difference compare with (default wgmv)")
	flags.BoolVar(&q.Trends, "trends", false, "the slopes of the ratio against k, λ, β and size, as in trends.csv")
	flags.BoolVar(&q.Effects, "effects", false, "which factors move the ratio, as in effects.csv")
	flags.StringSliceVar(&q.Sort, "sort", nil,
		"the columns to sort by, as --format csv names them; -mean sorts downwards")
	addChoice(cmd, &format, "format", "how to print the table", "text", "csv", "md", "tex")
	flags.StringVar(&q.Caption, "caption", "", "the caption, as plain text; for LaTeX, see --caption-latex")
	flags.StringVar(&q.LaTeXCaption, "caption-latex", "", "the caption as LaTeX, which is passed through; for --format tex")
	flags.StringVar(&q.Label, "label", "", "the LaTeX label (default tab:results)")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		shaped := q.Instances || len(slices.Concat(q.Rows, q.Columns, q.Values, q.Statistics)) > 0
		switch {
		case q.Effects && q.Trends:
			return errors.New("--effects and --trends are two tables; ask for one at a time")
		case (q.Effects || q.Trends) && shaped:
			return errors.New("--effects and --trends take no --rows, --columns, --value, --statistic or --instances")
		case q.Instances && len(q.Statistics) > 0:
			return errors.New("--instances shows values, and takes no --statistic")
		case !slices.Contains(q.Rows, "algorithm") || len(q.Columns)+len(q.Statistics) > 0 || q.Instances:
		case q.Against != "" && q.Values == nil:
			q.Values, q.Statistics = []string{"difference"}, againstAnother
		default:
			q.Statistics = againstWGMV
		}
		return plots.Table(cmd.OutOrStdout(), format, q, args...)
	}
	return cmd
}

// The default statistics of a table of algorithms.
var (
	againstWGMV    = []string{"count", "missing", "mean", "interval", "max", "wins", "ties", "losses", "median:seconds"}
	againstAnother = []string{"count", "missing", "mean", "interval", "wins", "ties", "losses"}
)
