package kinds_test

import (
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"pliable/experiments"
	"pliable/family"
	"pliable/internal/families/brute"
	"pliable/internal/families/kinds"
)

// A family is of the same kind behind a pointer, and has the same sets after its way through a certificate.
func TestEveryKindGoesRound(t *testing.T) {
	seen := map[string]bool{}
	brute.Check(t, 300, func(t *rapid.T) {
		c := brute.Any(t, 6)
		want, err := experiments.Compare(t.Context(), c.Instance, experiments.Options{})
		if err != nil {
			t.Fatal(err)
		}
		stated := want.Certificate.Instance.Family
		seen[stated.Kind] = true
		restored := kinds.Named(stated.Kind).Restore(len(c.Nodes), &stated)
		for mask := range uint(1 << len(c.Nodes)) {
			if s := brute.Set(mask); restored.Contains(s) != c.Family.Contains(s) {
				t.Fatalf("the families differ on %v", s)
			}
		}
		if value := reflect.ValueOf(c.Family); value.Kind() != reflect.Pointer {
			pointer := reflect.New(value.Type())
			pointer.Elem().Set(value)
			c.Family = pointer.Interface().(family.Family)
		}
		got, err := experiments.Compare(t.Context(), c.Instance, experiments.Options{})
		if err != nil || !reflect.DeepEqual(got.Row, want.Row) || got.Certificate.Checksum != want.Certificate.Checksum {
			t.Fatalf("behind a pointer it gives %+v (%v), and not %+v", got.Row, err, want.Row)
		}
	})
	for _, kind := range kinds.All() {
		if !seen[kind.Name] {
			t.Errorf("package brute draws no family of the kind %s", kind.Name)
		}
	}
}

type embedding struct{ family.SmallCuts }

func TestATypeThatEmbedsAFamilyIsNotOfItsKind(t *testing.T) {
	if _, small := family.AsSmallCuts(embedding{}); small || kinds.Of(embedding{}).Kind != nil {
		t.Error("it counts as small cuts")
	}
}
