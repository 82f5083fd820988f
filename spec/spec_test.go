package spec_test

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"io"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qmoments/qmoments/internal/modelfile"
	"github.com/qmoments/qmoments/spec"
)

// summary reads a small model and spells out what it found.
func summary(data []byte, set map[string]string) (string, error) {
	root, err := spec.Parse("m.yaml", data, set)
	if err != nil {
		return "", err
	}
	service := root.Get("service")
	if err := cmp.Or(root.Keys("arrival_rate", "transitions", "weights", "service"), service.Keys("dist", "mean")); err != nil {
		return "", err
	}
	rate, err1 := root.Get("arrival_rate").Number()
	matrix, err2 := root.Get("transitions").Matrix()
	weights, err3 := root.Get("weights").Numbers()
	name, err4 := service.Get("dist").Text()
	mean, err5 := service.Get("mean").Number()
	return fmt.Sprint(rate, matrix, weights, name, mean), cmp.Or(err1, err2, err3, err4, err5)
}

const clean = `params: {p: 0.25, mean_time: 2*p}
arrival_rate: 0.001
transitions: [[0.25, 0.75], [-1, 2]]
weights: [0.5, -2]
service: {dist: exponential, mean: mean_time}
`

const cleanSummary = "0.001 [[0.25 0.75] [-1 2]] [0.5 -2]exponential0.5"

func edited(old, replacement string) []byte {
	if !strings.Contains(clean, old) {
		panic("the model has no " + old)
	}
	return []byte(strings.ReplaceAll(clean, old, replacement))
}

func utf16Of(s string, order binary.AppendByteOrder) (data []byte) {
	for _, unit := range utf16.Encode([]rune(s)) {
		data = order.AppendUint16(data, unit)
	}
	return data
}

const rows = "[[0.25, 0.75], [-1, 2]]"

var variants = map[string][]byte{
	"clean":                 []byte(clean),
	"byte-order mark":       []byte("\ufeff" + clean),
	"UTF-16 LE":             utf16Of("\ufeff"+strings.ReplaceAll(clean, "\n", "\r\n"), binary.LittleEndian),
	"UTF-16 BE, no mark":    utf16Of(clean, binary.BigEndian),
	"Latin-1 comment":       []byte("# caf\xe9\n" + clean),
	"CR":                    edited("\n", "\r"),
	"no-break spaces":       edited(" ", "\u00a0"),
	"tab on a blank line":   edited("\nweights", "\n\t\nweights"),
	"document markers":      []byte("---\n" + clean + "---\n"),
	"Markdown fence":        []byte("```yaml\n" + clean + "```\n"),
	"format and schema":     []byte("format: 1\n$schema: model.schema.json\nmodel: any\n" + clean),
	"case and hyphen":       edited("arrival_rate", "Arrival-Rate"),
	"hyphenated parameter":  edited("mean_time", "mean-time"),
	"parameter's case":      edited("mean: mean_time", "mean: MEAN_TIME"),
	"quoted":                edited("0.001", `"1E-3"`),
	"curly quotes":          edited("0.001", "“0.001”"),
	"Unicode minus":         edited("-", "−"),
	"double star":           edited("0.001", "10**-3"),
	"no space after colon":  edited("dist: exponential", "dist:exponential"),
	"MATLAB":                edited(rows, "[0.25 0.75; -1 2]"),
	"MATLAB, commas":        edited(rows, "[0.25, 0.75; -1, 2];"),
	"MATLAB, tight commas":  edited(rows, "[p,1-p;-1,2]"),
	"MATLAB, formulas":      edited(rows, "[p 1 - p; -1 (3 -1)]"),
	"MATLAB, lines":         edited(rows, "[0.25 0.75  # first [row]\n  -1 2]"),
	"MATLAB, continued":     edited(rows, "[0.25 ...\n  0.75;\n  -1 2;\n]"),
	"MATLAB, uneven spaces": edited(rows, "[0.25 0.75; -1 02]"),
	"MATLAB, row":           edited("[0.5, -2]", "[0.5 -2]"),
	"MATLAB, column":        edited("[0.5, -2]", "[0.5; -2]"),
	"numpy, printed":        edited(rows, "[[ 0.25  0.75]\n [-1.    2.  ]]"),
	"numpy, repr":           edited(rows, "array([[ 0.25,  0.75],\n       [-1.  ,  2.  ]], dtype=float64)"),
	"numpy, wrapped row":    edited("[0.5, -2]", "[ 5.e-01\n -2.e+00]"),
	"numpy, scalars":        edited("[0.5, -2]", "[np.float64(0.5), np.int64(-2)]"),
	"block of text":         edited(rows, "|\n  0.25\t0.75\n  -1\t2"),
	"rows without brackets": edited(rows, "\n  - 0.25 0.75\n  - -1, 2"),
	"anchors":               edited("service: {dist: exponential, mean: mean_time}", "shared: &e {dist: exponential, mean: 9}\nservice: {<<: *e, Mean: 0.5}"),
	"JSON": []byte("\t{\"model\":\"\\ud83d\\ude00\",\n\t\"arrival_rate\":1e-3,\"transitions\":[[0.25,0.75],[-1,2]],\n" +
		"\t\"weights\":[0.5,-2],\"service\":{\"dist\":\"exponential\",\"mean\":0.5}}"),
}

func TestFilesAsPeopleWriteThemEqualTheCleanOne(t *testing.T) {
	for name, data := range variants {
		got, err := summary(data, nil)
		if assert.NoError(t, err, name) {
			assert.Equal(t, cleanSummary, got, name)
		}
	}
}

func aliasBomb() []byte {
	text := "a0: &a0 [x, x, x, x, x, x, x, x, x]\n"
	for i := range 30 {
		text += fmt.Sprintf("a%d: &a%[1]d [%s]\n", i+1, strings.Repeat(fmt.Sprintf("*a%d, ", i), 9))
	}
	return []byte(text)
}

var faults = []struct {
	data []byte
	want string
}{
	{nil, "m.yaml:1:1: the file is empty"},
	{[]byte("- 1"), "but the file is a list"},
	{[]byte("\x7fELF\x02\x01\x01\x00\x00\x00\x00\x00"), "binary"},
	{[]byte(clean + "---\n" + clean), "a second document"},
	{[]byte(clean + "format: 2"), "m.yaml:6:9: format: the file is of format 2"},
	{[]byte(clean + "weights: [1]"), `m.yaml:6:1: duplicate key "weights", given before on line 4`},
	{[]byte(clean + "Weights: [1]"), "m.yaml:6:1: Weights: duplicate key"},
	{edited("arrival_rate", "arrivl_rate"), `m.yaml:2:1: arrivl_rate: unknown key; did you mean "arrival_rate"?`},
	{edited("arrival_rate: 0.001\n", ""), "m.yaml:1:1: arrival_rate: key required"},
	{edited("weights: [0.5, -2]", "weihgts: &w [1]\nweights: *w"), "weihgts: unknown key"},
	{edited(" 0.001", ""), "arrival_rate: the value is missing"},
	{edited("0.001", "[1]"), "want a number or a formula, but this is a list"},
	{edited("0.001", "2*pp"), `m.yaml:2:17: arrival_rate: unknown name "pp"; did you mean "p"?`},
	{edited("0.001", "1/0"), "m.yaml:2:"},
	{edited("0.001", ".nan"), "not a finite number"},
	{edited("0.001", "1e999999"), "limit"},
	{edited("0.001", "caf\xe9"), "save it as UTF-8"},
	{edited("p: 0.25", "p: mean_time"), `params.p: "mean_time" is not defined yet`},
	{edited("p: 0.25", "2p: 1"), "params.2p: a parameter's name"},
	{edited("0.001", "0,001"), "decimal comma"},
	{edited("[0.5, -2]", "[0,5, 0,5]"), "m.yaml:4:11: weights: the comma in 0,5 may be a decimal comma"},
	{edited("[0.5, -2]", "[1,05]"), "decimal comma"},
	{edited("[0.5, -2]", "[0,5; 0,5]"), "decimal comma"},
	{edited(rows, "[0,25 0,75; -1 2]"), "decimal comma"},
	{edited("mean: mean_time", "mean: 0,5"), "decimal comma"},
	{edited("[0.5, -2]", "[1 2; 3 4]"), "this is a matrix"},
	{edited(rows, "[1 2;\n  3]"), "m.yaml:4:3: transitions[2]: row 2 has length 1"},
	{edited(rows, "[1 2; 3 q]"), "m.yaml:3:22: transitions[2][2]: unknown name"},
	{edited(rows, "\n\t- [1, 2]"), "m.yaml:4:1: a tab is used as indentation"},
	{edited("arrival_rate: ", "arrival_rate:"), "m.yaml:2:13: a colon needs a space"},
	{edited("arrival_rate: ", "arrival_rate = "), "m.yaml:2:14: a key takes a colon"},
	{edited("[0.5, -2]", "[0.5, -2"), "every bracket is closed"},
	{edited("[0.5, -2]", "*nowhere"), "m.yaml:4:1: not valid YAML"},
	{edited("[0.5, -2]", "&w [*w]"), "inside its own anchor"},
	{edited("0.001", strings.Repeat("[", 300)+strings.Repeat("]", 300)), "nested deeper than the limit"},
	{edited("0.001", strings.Repeat("[", 20_000)), "nested deeper than the limit"},
	{aliasBomb(), "more than the limit"},
}

func TestFaultsGetTheirPlaceAndCause(t *testing.T) {
	for _, fault := range faults {
		_, err := summary(fault.data, nil)
		var refusal *spec.Error
		if assert.ErrorAs(t, err, &refusal, fault.want) {
			assert.Contains(t, err.Error(), fault.want)
		}
	}
}

func TestHugeFilesAreRefused(t *testing.T) {
	for _, data := range [][]byte{make([]byte, modelfile.MaxBytes+1), []byte("a: [" + strings.Repeat("1,", modelfile.MaxValues))} {
		_, err := spec.Parse("m.yaml", data, nil)
		assert.ErrorContains(t, err, "limit")
	}
	_, err := spec.Open(t.TempDir(), nil)
	assert.ErrorContains(t, err, "cannot read the model file")
}

func TestLongChainsOfParametersAreRefused(t *testing.T) {
	chain := func(first, link string, length int) error {
		file := "params:\n  p0: " + first + "\n"
		for i := range length {
			file += fmt.Sprintf("  p%d: %s\n", i+1, strings.ReplaceAll(link, "x", fmt.Sprint("P", i)))
		}
		_, err := spec.Parse("m.yaml", []byte(file), nil)
		return err
	}
	assert.NoError(t, chain("1", "x + 1/3", 1000))
	assert.NoError(t, chain("2", "sqrt(1 + x)", 30))
	assert.ErrorContains(t, chain("pi", "x + 1", 1000), "params.p200: this ends a chain")
	assert.ErrorContains(t, chain("4/3", "x*x/(1 + x/7)", 60), "beyond the limit")
}

func TestOnlyListsThatMayHaveDecimalCommasGetThatHint(t *testing.T) {
	for value, hinted := range map[string]bool{"[0,5,0,5]": true, "[[0,5,0,5],[0,3,0,7]]": true, "[[1,0],[0,1]]": false, "[0, 5]": false} {
		root, err := spec.Parse("m.yaml", []byte("a: "+value), nil)
		require.NoError(t, err)
		assert.Equal(t, hinted, strings.Contains(root.Locate(spec.Invalid("a", "wrong")).Error(), "decimal commas"), value)
	}
}

func TestSettingParameters(t *testing.T) {
	got, err := summary([]byte(clean), map[string]string{"P": "1/8"})
	require.NoError(t, err)
	assert.True(t, strings.HasSuffix(got, "exponential0.25"), got)
	_, err = summary([]byte(clean), map[string]string{"meantime": "1"})
	assert.ErrorContains(t, err, `no such parameter; did you mean "mean_time"?`)
	_, err = summary([]byte(clean), map[string]string{"p": "1 +"})
	assert.ErrorContains(t, err, "m.yaml: setting p=1 +: ")
}

func TestOneDocumentBindsConcurrently(t *testing.T) {
	root, err := spec.Parse("m.yaml", []byte(clean), map[string]string{"mean_time": "3*p"})
	require.NoError(t, err)
	var group sync.WaitGroup
	var loads atomic.Int32
	for i := range 16 {
		group.Go(func() {
			bound, err := root.With(map[string]string{"p": strconv.Itoa(i)})
			assert.NoError(t, err)
			mean, err := bound.Get("service").Get("mean").Int()
			assert.NoError(t, err)
			assert.Equal(t, 3*i, mean)
			first, _ := spec.Once(bound, "data", func() (int32, error) { return loads.Add(1), nil })
			assert.EqualValues(t, 1, first)
		})
	}
	group.Wait()
	assert.Equal(t, "0.25", root.Params()["p"].String())
}

func TestLocateFollowsAPathAsFarAsTheFileHasIt(t *testing.T) {
	root, err := spec.Parse("m.yaml", edited("[0.5, -2]", "[0.5 -2]"), nil)
	require.NoError(t, err)
	for path, want := range map[string]string{
		"transitions[2][1]":  "m.yaml:3:30: transitions[2][1]: bad",
		"transitions[7]":     "m.yaml:3:14: transitions[7]: bad",
		"weights[2]":         "m.yaml:4:15: weights[2]: bad",
		"service[1][2].mean": "m.yaml:5:36: service[1][2].mean: bad",
		"":                   "m.yaml:1:1: bad",
	} {
		assert.EqualError(t, root.Locate(spec.Invalid(path, "bad")), want)
	}
	assert.EqualError(t, spec.Under("of", spec.Under("[2]", spec.Invalid("mean", "bad"))), "of[2].mean: bad")
	assert.Equal(t, io.EOF, root.Locate(io.EOF))
}

// FuzzParse reads every node in every way: that may fail, but only with a refusal.
func FuzzParse(f *testing.F) {
	for _, data := range variants {
		f.Add(data)
	}
	for _, fault := range faults {
		f.Add(fault.data[:min(len(fault.data), 2000)])
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		check := func(err error) {
			if refusal := new(spec.Error); err != nil {
				require.ErrorAs(t, err, &refusal)
				require.Equal(t, "m.yaml", refusal.File)
			}
		}
		budget := 200
		var visit func(spec.Node)
		visit = func(n spec.Node) {
			if budget--; budget < 0 {
				return
			}
			_, err1 := n.Int()
			_, err2 := n.Matrix()
			_, err3 := n.Numbers()
			items, err4 := n.List()
			_, values, err5 := n.Entries()
			for _, err := range []error{err1, err2, err3, err4, err5, n.Keys("a"), n.Locate(spec.Invalid("[1][2].a", "bad"))} {
				check(err)
			}
			for _, inner := range append(items, values...) {
				visit(inner)
			}
		}
		root, err := spec.Parse("m.yaml", data, nil)
		if check(err); err == nil {
			visit(root)
		}
	})
}

func TestACommaAfterAnExponentIsNoDecimalOne(t *testing.T) {
	got, err := summary(edited("[0.5, -2]", "[1, 2e-1,3e-1]"), nil)
	require.NoError(t, err)
	assert.Contains(t, got, "[1 0.2 0.3]")
}
