package models

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"

	"pliable/datasets/internal/network"
)

// CostRange reads a value of Options.Costs. It is 0 to 0 for distances.
func CostRange(costs string) (low, high int64, err error) {
	switch costs {
	case "", "distance":
		return 0, 0, nil
	case "unit":
		return 1, 1, nil
	}
	span, uniform := strings.CutPrefix(costs, "uniform:")
	from, to, _ := strings.Cut(span, "-")
	low, err = strconv.ParseInt(from, 10, 60)
	high, err2 := strconv.ParseInt(to, 10, 60)
	if !uniform || err != nil || err2 != nil || low < 0 || high < low {
		return 0, 0, fmt.Errorf("unknown costs %q; use distance, unit, or uniform:LO-HI with whole numbers 0 ≤ LO ≤ HI", costs)
	}
	return low, high, nil
}

// Price gives the links the costs of a model.
func Price(g *network.Network, links []network.Pair, costs string, random *rand.Rand) error {
	if costs == "distance" {
		if err := g.NeedPlaces("distance costs"); err != nil {
			return err
		}
		places := g.Places()
		globe := network.OnGlobe(places)
		for i, l := range links {
			links[i].Value = network.Whole(network.Distance(places[l.U], places[l.V], globe))
		}
		return nil
	}
	low, high, err := CostRange(costs)
	for i := range links {
		links[i].Value = network.Whole(low + random.Int64N(high-low+1))
	}
	return err
}
