package certificate

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
)

// tree checks that no cover costs less than the lower bound. Costs are divided
// by their greatest common divisor, so a cheaper cover would cost at most beaten.
type tree struct {
	*checker
	*ILP
	next    int
	terms   [][]term // of each inequality, once it has been used
	sum     []int64  // scratch, for each link
	cost    []int64
	beaten  int64
	state   []int8
	alive   []int32 // the links that were not fixed to zero before the first branch
	aliveAt [][]int32
	reduced []int64
}

const free, zero, one = 0, 1, 2

func (k *checker) ilp(p *ILP) error {
	if err := k.costs(whole(p.Cover), big.NewRat(p.Upper, 1)); err != nil {
		return err
	}
	if p.Lower < 0 || p.Lower > min(p.Upper, limit) {
		return errors.New("the lower bound is negative or above the upper bound")
	}
	m := len(k.links)
	t := &tree{checker: k, ILP: p, terms: make([][]term, len(p.Inequalities)), sum: make([]int64, m), state: make([]int8, m), reduced: make([]int64, m)}
	for i, q := range p.Inequalities {
		var err error
		if q.isSum() {
			err = rounded(q, p.Inequalities[:i])
		} else {
			err = k.partition(q)
		}
		if err != nil {
			return fmt.Errorf("inequality %d: %w", i, err)
		}
	}
	for _, links := range k.linksAt {
		t.aliveAt = append(t.aliveAt, slices.Clone(links))
	}
	grain := commonDivisor(k.links)
	for i, l := range k.links {
		t.cost, t.alive = append(t.cost, l[2]/grain), append(t.alive, int32(i))
	}
	t.beaten = (p.Lower+grain-1)/grain - 1
	if err := t.subtree(true); err != nil {
		return fmt.Errorf("tree step %d: %w", t.next-1, err)
	}
	if t.next < len(t.Tree) {
		return fmt.Errorf("the tree is complete before step %d", t.next)
	}
	return nil
}

// subtree checks the steps that rule out a cheaper cover under the present
// fixings. Each level fixes a free link, which bounds the depth.
func (t *tree) subtree(root bool) error {
	if t.next++; t.next > len(t.Tree) {
		return errors.New("a branch is missing")
	}
	step := t.Tree[t.next-1]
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
		dead := func(link int32) bool { return t.state[link] == zero }
		t.alive = slices.DeleteFunc(t.alive, dead)
		for v, links := range t.aliveAt {
			t.spend(1 + len(links))
			t.aliveAt[v] = slices.DeleteFunc(links, dead)
		}
		for i, terms := range t.terms {
			t.spend(1 + len(terms))
			t.terms[i] = slices.DeleteFunc(terms, func(e term) bool { return dead(e.link) })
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
	t.spend(2 * len(t.alive))
	for _, link := range t.alive {
		t.reduced[link] = min(t.cost[link], limit>>step.Shift) << step.Shift // a lower cost only weakens the bound
	}
	gap, room := t.beaten<<step.Shift, int64(limit)
	for i, row := range step.Rows {
		y := step.Y[i]
		if row < 0 || row >= len(t.Inequalities) || y < 0 {
			return 0, errors.New("a multiplier is negative or its inequality is unknown")
		}
		rhs := t.Inequalities[row].RHS
		if y > room/rhs {
			return 0, overflow
		}
		room, gap = room-y*rhs, gap-y*rhs
		for _, e := range t.termsOf(row) {
			t.reduced[e.link] -= y * int64(e.count)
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

// termsOf returns an inequality's coefficients on the links that are alive. None is
// above the right-hand side.
func (t *tree) termsOf(row int) []term {
	if t.terms[row] == nil {
		q, terms := t.Inequalities[row], []term{}
		for _, earlier := range q.Sum {
			t.termsOf(earlier)
		}
		for i, earlier := range q.Sum {
			for _, e := range t.terms[earlier] {
				if t.sum[e.link] == 0 {
					terms = append(terms, term{link: e.link})
				}
				t.sum[e.link] += q.Weights[i] * int64(e.count)
			}
		}
		for i, e := range terms {
			terms[i].count, t.sum[e.link] = int32(min(q.RHS, (t.sum[e.link]+q.Divisor-1)/q.Divisor)), 0
		}
		t.terms[row] = append(terms, t.partitionTerms(q, t.aliveAt)...)
		t.spend(10 * len(t.terms[row])) // for the memory
	}
	t.spend(1 + len(t.terms[row]))
	return t.terms[row]
}
