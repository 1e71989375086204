package main

import (
	"cmp"
	"encoding/json"
	"io"
	"math/big"
	"time"

	"github.com/spf13/cobra"

	"pliable/datasets"
	"pliable/experiments"
	"pliable/internal/files"
	"pliable/internal/number/exact"
	"pliable/internal/text/words"
)

func connectCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "connect GRAPH",
		Short: "Buy links that make a network k-edge-connected",
		Long: `Connect buys links of capacity 1 until no cut is below k. One cover need not do that if k is
above λ+1, where λ is the minimum cut. So each phase buys a cheapest cover of the minimum cuts
and adds it to the network, using no link twice. At the end, links that are no longer needed
are dropped. Each phase is solved exactly if the time limit allows, but the total is not proved
optimal unless one phase is enough.

The default, --links all, offers a link between every two nodes, also where an edge joins
them already. --links new leaves those pairs out.`,
		Example: "  experiments connect germany50.gml --k 4 --links new",
		Args:    one("a network"),
	}
	flags := addInstanceFlags(cmd, "the connectivity to reach: 5, or +2 for λ+2 (default +1)")
	cmd.Flag("time-limit").Usage = "wall-clock time for each phase, after which it takes the best cover found"
	var format string
	addChoice(cmd, &format, "format", "how to print the result", "text", "json")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		in, err := flags.load(cmd.Context(), cmd, args[0])
		if err != nil {
			return err
		}
		plan, err := experiments.Connect(cmd.Context(), in.Instance, time.Duration(flags.limit))
		if err != nil {
			return err
		}
		if format == "json" {
			return files.EncodeJSON(cmd.OutOrStdout(), describePlan(in, plan))
		}
		return describePlan(in, plan).print(cmd.OutOrStdout())
	}
	return cmd
}

// A connection is a plan in the user's names and units.
type connection struct {
	K       json.Number     `json:"k"`
	Status  string          `json:"status"` // optimal, feasible or infeasible
	Detail  string          `json:"detail"`
	Cost    json.Number     `json:"cost,omitempty"`
	Phases  []connectedStep `json:"phases"`
	Links   []namedLink     `json:"links"`
	Numbers [][2]int        `json:"ends"` // of the nodes of each link, from 0
}

type connectedStep struct {
	Lambda json.Number `json:"lambda"`
	Links  int         `json:"links"`
	Cost   json.Number `json:"cost"`
	Proved bool        `json:"proved"`
}

func inUnit(count *big.Rat, unit *big.Rat) json.Number {
	return json.Number(exact.Decimal(count.Mul(count, cmp.Or(unit, big.NewRat(1, 1)))))
}

func describePlan(in *datasets.Loaded, plan *experiments.Connection) *connection {
	capacity := func(count int64) json.Number { return inUnit(big.NewRat(count, 1), in.CapacityUnit) }
	cost := func(links ...int) json.Number {
		sum := new(big.Rat) // more links than nodes could overflow a plain sum
		for _, link := range links {
			sum.Add(sum, big.NewRat(in.Links[link].Cost, 1))
		}
		return inUnit(sum, in.CostUnit)
	}
	c := &connection{K: capacity(plan.K), Phases: []connectedStep{}, Links: []namedLink{}, Numbers: [][2]int{}}
	switch {
	case plan.Obstacle != "":
		c.Status, c.Detail = "infeasible", plan.Obstacle
		return c
	case plan.Optimal():
		c.Status, c.Detail = "optimal", "no cheaper links make the network k-edge-connected"
	default:
		c.Status, c.Detail = "feasible", "the links make the network k-edge-connected, but are not proved optimal"
	}
	c.Cost = cost(plan.Links...)
	for _, p := range plan.Phases {
		c.Phases = append(c.Phases, connectedStep{capacity(p.Lambda), len(p.Links), cost(p.Links...), p.Proved})
	}
	for _, link := range plan.Links {
		l := in.Links[link]
		c.Links = append(c.Links, namedLink{Source: in.Nodes[l.U], Target: in.Nodes[l.V], Cost: cost(link)})
		c.Numbers = append(c.Numbers, [2]int{l.U, l.V})
	}
	return c
}

func (c *connection) print(w io.Writer) error {
	t := words.Table(w)
	say(t, "Status: %s; %s", c.Status, words.Printable(c.Detail))
	if c.Cost == "" {
		return t.Flush()
	}
	say(t, "For k = %s, %d links cost %s.", c.K, len(c.Links), c.Cost)
	if len(c.Links) == 0 {
		return t.Flush()
	}
	bought := 0
	say(t, "\nPhase\tλ before\tlinks\tcost\tthe phase's optimum")
	for i, p := range c.Phases {
		proof := "proved"
		if !p.Proved {
			proof = "not proved in the time limit"
		}
		say(t, "%d\t%s\t%d\t%s\t%s", i+1, p.Lambda, p.Links, p.Cost, proof)
		bought += p.Links
	}
	if bought > len(c.Links) {
		say(t, "Later phases made %d of these links unnecessary.", bought-len(c.Links))
	}
	say(t, "\nLink\tcost")
	for _, l := range c.Links {
		say(t, "%s – %s\t%s", words.Printable(l.Source), words.Printable(l.Target), l.Cost)
	}
	return t.Flush()
}
