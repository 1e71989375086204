package certificate

import (
	"errors"
	"fmt"
	"slices"
)

// tree checks that no cover costs less than the lower bound. Costs are divided
// by their greatest common divisor, so a cheaper cover would cost at most beaten.
type tree struct {
	steps   []Step
	next    int
	terms   [][]term
	rhs     []int64
	cost    []int64
	beaten  int64
	state   []int8
	alive   []int32 // the links that were not fixed to zero before the first branch
	reduced []int64
}

const free, zero, one = 0, 1, 2

func (k *checker) ilp(p *ILP) error {
	if err := k.cover(p.Cover, p.Upper); err != nil {
		return err
	}
	if p.Lower < 0 || p.Lower > min(p.Upper, limit) {
		return errors.New("the lower bound is negative or above the upper bound")
	}
	t := &tree{steps: p.Tree, state: make([]int8, len(k.links)), reduced: make([]int64, len(k.links))}
	for i, q := range p.Inequalities {
		terms, err := k.inequality(q)
		if err != nil {
			return fmt.Errorf("inequality %d: %w", i, err)
		}
		t.terms, t.rhs = append(t.terms, terms), append(t.rhs, q.RHS)
	}
	grain := commonDivisor(k.links)
	for i, l := range k.links {
		t.cost, t.alive = append(t.cost, l[2]/grain), append(t.alive, int32(i))
	}
	t.beaten = (p.Lower+grain-1)/grain - 1
	if err := t.subtree(true); err != nil {
		return fmt.Errorf("tree step %d: %w", t.next-1, err)
	}
	if t.next < len(t.steps) {
		return fmt.Errorf("the tree is complete before step %d", t.next)
	}
	return nil
}

// subtree checks the steps that rule out a cheaper cover under the present
// fixings. Each level fixes a free link, which bounds the depth.
func (t *tree) subtree(root bool) error {
	if t.next++; t.next > len(t.steps) {
		return errors.New("a branch is missing")
	}
	step := t.steps[t.next-1]
	fixed := slices.Concat(step.Zero, step.One)
	if step.Branch != nil {
		if len(fixed)+len(step.Rows)+len(step.Y) > 0 {
			return errors.New("a branch holds no bound")
		}
		fixed = []int{*step.Branch}
	}
	for _, link := range fixed {
		if link < 0 || link >= len(t.state) || t.state[link] != free {
			return fmt.Errorf("link %d is unknown or is fixed already", link)
		}
	}
	defer func() {
		for _, link := range fixed {
			t.state[link] = free
		}
	}()
	if step.Branch != nil {
		t.state[*step.Branch] = zero
		if err := t.subtree(false); err != nil {
			return err
		}
		t.state[*step.Branch] = one
		return t.subtree(false)
	}
	gap, err := t.gap(step)
	switch {
	case err != nil:
		return err
	case len(fixed) == 0 && gap >= 0:
		return errors.New("the bound does not reach the claimed lower bound")
	case len(fixed) == 0:
		return nil
	}
	for i, link := range fixed {
		state, rise := int8(zero), t.reduced[link]
		if i >= len(step.Zero) {
			state, rise = one, -rise
		}
		if max(rise, 0) <= gap || t.state[link] != free {
			return fmt.Errorf("the bound does not justify fixing link %d", link)
		}
		t.state[link] = state
	}
	if root { // these links never return, so later sums can leave them out
		t.alive = slices.DeleteFunc(t.alive, func(link int32) bool { return t.state[link] == zero })
		for i := range t.terms {
			t.terms[i] = slices.DeleteFunc(t.terms[i], func(e term) bool { return t.state[e.link] == zero })
		}
	}
	return t.subtree(root)
}

// gap returns how far the step's bound lies below beaten, in units of 2^-Shift,
// and leaves the reduced costs d = c - yA. For any cover x,
// c·x = yAx + d·x ≥ y·rhs + d·x, and d·x is least if a free link is taken
// just when its d is negative.
func (t *tree) gap(step Step) (int64, error) {
	overflow := errors.New("the bound needs numbers above 2^62")
	if len(step.Rows) != len(step.Y) || step.Shift < 0 || step.Shift > 60 || t.beaten > limit>>step.Shift {
		return 0, errors.New("the rows and multipliers differ in number, or the shift is out of range")
	}
	for _, link := range t.alive {
		t.reduced[link] = min(t.cost[link], limit>>step.Shift) << step.Shift // a lower cost only weakens the bound
	}
	gap, room := t.beaten<<step.Shift, int64(limit)
	for i, row := range step.Rows {
		y := step.Y[i]
		if row < 0 || row >= len(t.rhs) || y < 0 {
			return 0, errors.New("a multiplier is negative or its inequality is unknown")
		}
		if y > room/t.rhs[row] {
			return 0, overflow
		}
		room, gap = room-y*t.rhs[row], gap-y*t.rhs[row]
		for _, e := range t.terms[row] { // a coefficient above the right-hand side is worth no more than that
			t.reduced[e.link] -= y * min(int64(e.count), t.rhs[row])
		}
	}
	for _, link := range t.alive {
		if d := t.reduced[link]; t.state[link] == one || t.state[link] == free && d < 0 {
			rest := gap - d
			if (rest < gap) != (d > 0) {
				return 0, overflow
			}
			gap = rest
		}
	}
	return gap, nil
}
