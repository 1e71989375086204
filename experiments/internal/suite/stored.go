package suite

import (
	"cmp"
	"encoding/json"

	"pliable/internal/limits"
)

// A manifest holds a suite as one JSON object, in which the settings stand beside the other keys.

// MarshalJSON writes the suite for a manifest.
func (s *Suite) MarshalJSON() ([]byte, error) {
	var tables []Settings
	for _, d := range s.Datasets {
		tables = append(tables, d.Over(Settings{"name": d.Name, "sources": d.Sources}))
	}
	return json.Marshal(s.Over(Settings{
		"version": s.Version, "name": s.Name, "datasets": tables,
		"time_limit": s.TimeLimit, "memory_limit": s.MemoryLimit,
	}))
}

// Stored returns the suite of a manifest, given its settings. Its datasets may have keys that are no settings.
func Stored(settings any) (*Suite, error) {
	text, err := json.Marshal(settings)
	if err != nil {
		return nil, err
	}
	var head struct {
		Name     string
		Time     limits.Duration `json:"time_limit"`
		Memory   limits.Size     `json:"memory_limit"`
		Datasets []Settings
	}
	var top Settings
	if err := cmp.Or(json.Unmarshal(text, &head), json.Unmarshal(text, &top)); err != nil {
		return nil, err
	}
	s := &Suite{Name: head.Name, TimeLimit: head.Time, MemoryLimit: head.Memory, Settings: top}
	for _, values := range head.Datasets {
		name, badName := oneString("name", values["name"])
		sources, badSources := words("sources", values["sources"])
		if err := cmp.Or(badName, badSources); err != nil {
			return nil, err
		}
		s.Datasets = append(s.Datasets, Dataset{Name: name, Sources: sources, Settings: values})
	}
	return s, nil
}
