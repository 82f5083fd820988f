package output

import (
	"encoding/csv"
	"encoding/json"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTableAlignsWideCharactersAndHidesEscapes(t *testing.T) {
	var out strings.Builder
	require.NoError(t, WriteTable(&out, [][]string{{"name", "x", ""}, {"急行", "1", "a"}, {"\x1b[2J\n", "22", ""}}))
	assert.Equal(t, "name       x\n急行       1   a\n\\x1b[2J\\n  22\n", out.String())
}

func TestCSVKeepsTextAsTextAndNumbersAsNumbers(t *testing.T) {
	for cell, want := range map[string]string{
		"=SUM(A1)": "'=SUM(A1)", "+1": "'+1", "@x": "'@x", "-2+3": "'-2+3", "a; =1": "a;' =1", "\t=1": `\t=1`,
		"wait@a;=1+1": "wait@a;'=1+1", `a,"b"`: `a,"b"`, "two\nlines": `two\nlines`,
		"-0.25": "-0.25", "-1.5e-4000": "-1.5e-4000", "-inf": "-inf", "1e+20": "1e+20", "wait@1.mean": "wait@1.mean",
	} {
		var out strings.Builder
		require.NoError(t, NewCSV(&out).WriteRow([]string{cell, "end"}))
		record, err := csv.NewReader(strings.NewReader(out.String())).Read()
		require.NoError(t, err)
		assert.Equal(t, []string{want, "end"}, record)
	}
}

func TestObjectKeepsOrderAndDropsRepeats(t *testing.T) {
	text, err := json.Marshal(Object[int]{{"10", 1}, {`"2`, 2}, {"10", 3}})
	require.NoError(t, err)
	assert.Equal(t, `{"10":1,"\"2":2}`, string(text))
}

func TestStreamedJSONIsValidAtAnyLength(t *testing.T) {
	type head struct{ A int }
	type tail struct{ B bool }
	for count, want := range []string{`[]`, `[0]`, `[0,1]`} {
		var out strings.Builder
		rows := JSONRows[head, int, tail]{Out: &out}
		require.NoError(t, rows.Begin(head{1}))
		for i := range count {
			require.NoError(t, rows.Row(i))
		}
		require.NoError(t, rows.End(tail{true}))
		assert.JSONEq(t, `{"A":1,"rows":`+want+`,"B":true}`, out.String())
	}
}

func TestReplaceFileKeepsLinksAndPermissions(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs symbolic links and Unix permissions")
	}
	folder := t.TempDir()
	target, link := filepath.Join(folder, "a.svg"), filepath.Join(folder, "link.svg")
	require.NoError(t, os.WriteFile(target, []byte("old"), 0o600))
	require.NoError(t, os.Symlink(target, link))

	require.NoError(t, CheckWritable(link))
	require.NoError(t, ReplaceFile(link, []byte("new")))

	data, err := os.ReadFile(target)
	require.NoError(t, err)
	assert.Equal(t, "new", string(data))
	info, err := os.Stat(target)
	require.NoError(t, err)
	assert.Equal(t, os.FileMode(0o600), info.Mode())
	entries, err := os.ReadDir(folder)
	require.NoError(t, err)
	assert.Len(t, entries, 2, "no draft is left")
}

func TestUnwritablePlaces(t *testing.T) {
	folder := t.TempDir()
	locked := filepath.Join(folder, "locked.svg")
	require.NoError(t, os.WriteFile(locked, nil, 0o400))
	require.ErrorContains(t, ReplaceFile(locked, []byte("new")), "read-only")
	require.ErrorContains(t, CheckWritable(folder), "not a regular file")
	require.ErrorIs(t, CheckWritable(filepath.Join(folder, "missing", "a.svg")), os.ErrNotExist)
}
