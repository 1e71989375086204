package family

import (
	"context"
	"reflect"
)

// A cutFamily may be the same sets as the cuts below some k in some graph.
type cutFamily interface {
	asSmallCuts() (SmallCuts, bool)
}

// An incremental family updates its cores link by link, faster than it finds them anew.
type incremental interface {
	residual(ctx context.Context) (Residual, []Set)
}

// optional returns f as one of the interfaces above, whether f is a value or a pointer. A researcher's
// type that embeds one of our families inherits its methods but may hold other sets, so it is never one.
func optional[Interface any](f Family) (found Interface, ok bool) {
	own := reflect.TypeOf(f)
	if own != nil && own.Kind() == reflect.Pointer {
		own = own.Elem()
	}
	if own == nil || own.PkgPath() != reflect.TypeFor[Set]().PkgPath() {
		return found, false
	}
	found, ok = f.(Interface)
	return found, ok
}

// AsSmallCuts returns a family of small cuts with the same sets as f, if one is known.
func AsSmallCuts(f Family) (SmallCuts, bool) {
	if cuts, ok := optional[cutFamily](f); ok {
		return cuts.asSmallCuts()
	}
	return SmallCuts{}, false
}

// AsImplicit returns the sets of f in a form that need not be listed, if one is known.
func AsImplicit(f Family) (Implicit, bool) {
	if cuts, ok := AsSmallCuts(f); ok {
		return cuts, true
	}
	implicit, ok := f.(Implicit)
	return implicit, ok
}

// Reduced returns the instance with its family as [AsImplicit] gives it, or in itself if that
// changes nothing. The solvers do not need it: they take either form.
func (in *Instance) Reduced() *Instance {
	_, already := in.Family.(Implicit)
	implicit, known := AsImplicit(in.Family)
	if already || !known {
		return in
	}
	reduced := *in
	reduced.Family = implicit
	return &reduced
}
