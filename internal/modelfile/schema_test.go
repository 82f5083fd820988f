package modelfile_test

import (
	"encoding/json"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qmoments/qmoments/examples"
	"github.com/qmoments/qmoments/internal/modelfile"
	"github.com/qmoments/qmoments/lst"
	"github.com/qmoments/qmoments/models"
	_ "github.com/qmoments/qmoments/models/all"
	"github.com/qmoments/qmoments/pgf"
)

const schemaPath = "../../docs/model.schema.json"

// plain turns YAML into the values of JSON, whose keys are all text.
func plain(v *modelfile.Value) any {
	switch v.Kind {
	case modelfile.Null:
		return nil
	case modelfile.List:
		items := make([]any, len(v.Items))
		for i, item := range v.Items {
			items[i] = plain(item)
		}
		return items
	case modelfile.Map:
		entries := map[string]any{}
		for i, key := range v.Keys {
			entries[key.Text] = plain(v.Items[i])
		}
		return entries
	}
	if x, err := strconv.ParseFloat(v.Text, 64); err == nil {
		return x
	}
	return v.Text
}

func validator(t *testing.T) func(data []byte) error {
	schema, err := jsonschema.NewCompiler().Compile(schemaPath)
	require.NoError(t, err)
	return func(data []byte) error {
		root, err := modelfile.Parse(data)
		require.NoError(t, err)
		return schema.Validate(plain(root))
	}
}

func TestSchemaAcceptsTheExamples(t *testing.T) {
	validate := validator(t)
	require.NotEmpty(t, examples.Names())
	for _, name := range examples.Names() {
		data, err := examples.Open(name)
		require.NoError(t, err)
		assert.NoError(t, validate(data), name)
	}
}

func TestSchemaRefusesMistakes(t *testing.T) {
	const good = "model: mg1\narrival_rate: 1/2\nservice: {dist: sum, of: [{dist: exponential, mean: 1}]}"
	validate := validator(t)
	require.NoError(t, validate([]byte(good)))
	for old, mistake := range map[string]string{
		"mg1": "mg2", "arrival_rate": "arrivl_rate", "1/2": "[1]", "exponential": "poisson", "mean: 1": "mean: 1, rate: 1", "of:": "parts:",
	} {
		assert.Error(t, validate([]byte(strings.Replace(good, old, mistake, 1))), mistake)
	}
}

func TestSchemaHasTheKeysOfTheRegistries(t *testing.T) {
	var schema struct {
		Definitions map[string]struct{ Properties map[string]json.RawMessage } `json:"$defs"`
	}
	data, err := os.ReadFile(schemaPath)
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(data, &schema))
	compare := func(name string, keys []string, common ...string) {
		assert.ElementsMatch(t, slices.Concat(keys, common), slices.Collect(maps.Keys(schema.Definitions[name].Properties)), name)
	}
	for _, family := range lst.Families() {
		compare("time."+family.Name, family.Keys, "dist", "shift")
	}
	for _, family := range pgf.Families() {
		compare("count."+family.Name, family.Keys, "dist", "shift")
	}
	require.NotEmpty(t, models.Kinds())
	for _, kind := range models.Kinds() {
		compare("model."+kind.Name, kind.Keys, "$schema", "format", "model", "params")
	}
}
