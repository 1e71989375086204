package lp

import (
	"fmt"
	"os"
	"strconv"
)

var debugging = os.Getenv("DBG") != ""

func debugf(f string, a ...any) {
	if debugging {
		fmt.Fprintf(os.Stderr, f+"\n", a...)
	}
}

func knob(name string, d float64) float64 {
	if v, err := strconv.ParseFloat(os.Getenv(name), 64); err == nil {
		return v
	}
	return d
}

var (
	kParts     = int(knob("PARTS", 16))
	kRootTries = int(knob("RT", 30))
	kNodeTries = int(knob("NT", 15))
	kRootR     = int(knob("RR", 60))
	kNodeR     = int(knob("NR", 6))
	kLift      = int(knob("LIFT", 3))
	kNoise     = knob("NOISE", 0.35)
	kShrink    = knob("SHRINK", 0.5)
	kSets      = knob("SETS", 0.5)
	kPen       = knob("PEN", 1)
	kLook      = int(knob("LOOK", 4))
	kStrong    = int(knob("SB", 6))
	kRel       = int(knob("REL", 1))
	kSBIter    = int(knob("SBI", 20))
	kCuts      = int(knob("CUTS", 20))
	kKeep      = knob("KEEP", 0.3)
	kTail      = knob("TAIL", 0.05)
	kTailRoot  = knob("TAILR", 0.01)
	kMinV      = knob("MINV", 0.03)
	kSlack     = knob("SLACK", 0.05)
	kExcess    = knob("EXC", 0.15)
	kBudget    = int(knob("BUD", 3000))
	kAge       = int(knob("AGE", 100))
	kSeed      = uint64(knob("SEED", 1))
)
