package kinds_test

import (
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"pliable/certificate"
	"pliable/experiments"
	"pliable/experiments/results"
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

// A kind whose family has a new key must bring it into the checksum and into instance_hash.
// Otherwise a changed certificate would pass, and different instances would count as one.
func TestEveryKeyOfAKindIsHashed(t *testing.T) {
	tried := map[string]bool{}
	brute.Check(t, 300, func(t *rapid.T) {
		stated := experiments.Statement(t.Context(), brute.Any(t, 6).Instance)
		var row results.Row
		row.Identify(&stated)
		for field, value := range reflect.ValueOf(stated.Family).Fields() {
			if field.Name == "Kind" || value.IsZero() || value.Kind() == reflect.Slice && value.Len() == 0 {
				continue
			}
			changed, changedRow := stated, row
			reflect.ValueOf(&changed.Family).Elem().FieldByIndex(field.Index).Set(other(value))
			changedRow.Identify(&changed)
			if changed.Checksum() == stated.Checksum() {
				t.Fatalf("the checksum of %s leaves out %s", stated.Family.Kind, field.Name)
			}
			key := stated.Family.Kind + " " + field.Name
			tried[field.Name] = true
			tried[key] = tried[key] || changedRow.InstanceHash != row.InstanceHash // an edge of capacity 0 changes nothing
		}
	})
	for key, hashed := range tried {
		if !hashed {
			t.Errorf("instance_hash leaves out %s", key)
		}
	}
	for field := range reflect.TypeFor[certificate.Family]().Fields() {
		if field.Name != "Kind" && !tried[field.Name] {
			t.Errorf("no family that package brute draws has the key %s", field.Name)
		}
	}
}

// other returns a number that is larger by one, or a list without its first item.
func other(value reflect.Value) reflect.Value {
	if value.Kind() == reflect.Slice {
		return value.Slice(1, value.Len())
	}
	return reflect.ValueOf(value.Int() + 1).Convert(value.Type())
}
