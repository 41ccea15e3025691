package main

import (
	"archive/tar"
	"archive/zip"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const (
	manifest = `{"output":[{"type":"Patient","url":"a"}],"transactionTime":"2020-01-01T00:00:00Z"}`
	logLine  = `{"eventId":"kickoff","eventDetail":{"body":{"resourceType":"OperationOutcome"}}}`
)

// zipped stores the files in the reverse order of their names.
func (f files) zipped(tb testing.TB) string {
	tb.Helper()
	var data strings.Builder
	archive := zip.NewWriter(&data)
	for _, name := range slices.Backward(slices.Sorted(maps.Keys(f))) {
		w, err := archive.Create(name)
		require.NoError(tb, err)
		_, err = io.WriteString(w, f[name])
		require.NoError(tb, err)
	}
	require.NoError(tb, archive.Close())
	return data.String()
}

func (f files) tarred(tb testing.TB, more ...tar.Header) string {
	tb.Helper()
	var data strings.Builder
	archive := tar.NewWriter(&data)
	for _, name := range slices.Sorted(maps.Keys(f)) {
		require.NoError(tb, archive.WriteHeader(&tar.Header{Name: name, Size: int64(len(f[name]))}))
		_, err := io.WriteString(archive, f[name])
		require.NoError(tb, err)
	}
	for _, header := range more {
		require.NoError(tb, archive.WriteHeader(&header))
	}
	require.NoError(tb, archive.Close())
	return data.String()
}

// archives returns the files packed in each way that we read.
func (f files) archives(t *testing.T) files {
	t.Helper()
	return files{"x.zip": f.zipped(t), "x.tar": f.tarred(t), "x.tar.gz": gzipped(t, f.tarred(t))}
}

func TestAnArchiveIsReadAsAFolderIs(t *testing.T) {
	export := files{
		"a.ndjson": lines(clean, wrongCode), "b/c.xml.gz": gzipped(t, cleanXML), "b/d.txt": indented, "e.json": "",
		"README": "x", ".hidden.json": "", "__MACOSX/a.ndjson": "\x00", "inner.zip": files{"a.json": twice}.zipped(t),
		"manifest.json": manifest, "log.ndjson": lines(logLine, logLine),
	}
	all := export.archives(t)
	for name, text := range export {
		all["x/"+name] = text
	}
	all.enter(t)
	for _, command := range []string{"check", "check --output json", "validate", "convert --to xml", "path id"} {
		want := call(strings.Fields(command + " x")...)
		require.Equal(t, exitFailed, want.code, command)
		asFolder := func(o outcome, name string) outcome {
			o.stdout, o.stderr = strings.ReplaceAll(o.stdout, name+"/", "x/"), strings.ReplaceAll(o.stderr, name+"/", "x/")
			return o
		}
		want.stdout, want.stderr = strings.NewReplacer(`x\\`, "x/", `x\`, "x/").Replace(want.stdout), filepath.ToSlash(want.stderr)
		for _, name := range []string{"x.zip", "x.tar", "x.tar.gz"} {
			assert.Equal(t, want, asFolder(call(strings.Fields(command+" "+name)...), name), command+" "+name)
			assert.Equal(t, want, asFolder(pipe(all[name], strings.Fields(command+" -")...), "-"), command+" - < "+name)
		}
	}
	got := call("check", "x.zip").stdout
	assert.Contains(t, got, "5 resources in 4 files: 3 passed, 2 failed\nSkipped 1 file ")
	assert.Contains(t, got, "x.zip/inner.zip: note: skipped, since an archive")
}

func TestALargeBundleInAnArchive(t *testing.T) {
	bundle := large(`{"resourceType":"Bundle","type":"batch","entry":[`, `{"resource":`+clean+`},`, `{"resource":`+wrongCode+`}]}`)
	archives := files{"a.json": bundle, "b.json": clean}.archives(t)
	archives.enter(t)
	for name := range archives {
		assert.Equal(t, []string{name + "/a.json PVAL116", name + "/b.json"}, call("check", "--output", "json", name).digest(t))
	}
}

func TestNamesOfMembersLeadNowhere(t *testing.T) {
	hostile := files{"../../a.json": clean, "/tmp/b.json": clean, `..\..\c.json`: clean, "x/../../../d.json": clean}
	for name, archive := range hostile.archives(t) {
		files{"deep/er/" + name: archive}.enter(t)
		assert.Equal(t, exitPassed, call("convert", "--to", "json", "--out", "deep/er/out", "deep/er/"+name).code)
		assert.Equal(t, []string{"a.json", "b.json", "c.json", "d.json"}, slices.Sorted(maps.Keys(filesIn(t, "deep/er/out"))))
		above, err := filepath.Glob("deep/*")
		require.NoError(t, err)
		assert.Len(t, above, 1)
	}
}

func TestArchivesThatCannotBeRead(t *testing.T) {
	one := files{"a.ndjson": strings.Repeat(lines(clean), 100)}
	zipped, tarred := one.zipped(t), one.tarred(t)
	packed := gzipped(t, tarred)
	directory := strings.Index(zipped, "PK\x01\x02")
	patched := func(offset int, b string) string { return zipped[:directory+offset] + b + zipped[directory+offset+1:] }
	for name, test := range map[string]struct{ archive, want string }{
		"zip cut short":  {zipped[:len(zipped)-10], "x: the archive is damaged"},
		"wrong checksum": {patched(16, "\x00"), "x/a.ndjson: the archive is damaged"},
		"encrypted":      {patched(8, "\x09"), "x/a.ndjson: it is encrypted"},
		"bzip2":          {patched(10, "\x0c"), "x/a.ndjson: it is packed by another method"},
		"tar cut short":  {tarred[:1000], "x/a.ndjson: the archive is damaged"},
		"gzip cut short": {packed[:len(packed)-4], "x: the gzip data is damaged"},
		"empty":          {files{}.zipped(t), "x: the archive holds no FHIR files"},
		"only a link":    {files{}.tarred(t, tar.Header{Name: "a.json", Typeflag: tar.TypeSymlink, Linkname: "b.json"}), "holds no FHIR files"},
	} {
		files{"x": test.archive, "b.json": clean}.enter(t)
		got := call("check", "x", "b.json")
		assert.Equal(t, exitTrouble, got.code, name)
		assert.Contains(t, got.stderr, test.want, name)
	}
}

func TestTextThatLooksLikeATarIsNone(t *testing.T) {
	const start = `{"resourceType":"Patient","name":[{"text":"`
	assert.Equal(t, exitPassed, pipe(start+strings.Repeat("m", 257-len(start))+`ustard"}]}`, "check", "-").code)
}

func TestBombsAreStopped(t *testing.T) {
	padded := clean + strings.Repeat(" ", 2*freeUnpackedSize)
	bombs := files{
		"a.json.gz": gzipped(t, padded),
		"b.zip":     files{"a.json": padded}.zipped(t),
		"c.tgz":     gzipped(t, files{"skipped.txt": padded, "z.json": clean}.tarred(t)),
	}
	bombs.enter(t)
	for name := range bombs {
		got := call("check", name)
		assert.Equal(t, exitTrouble, got.code, name)
		assert.Contains(t, got.stderr, "raise --max-compression", name)
		assert.Equal(t, exitPassed, call("check", "--max-compression", "2000", name).code, name)
	}
}

func TestSmallThingsCountTowardsTheLimit(t *testing.T) {
	for name, text := range map[string]string{
		"lines":    lines(clean, clean) + strings.Repeat("x\n", 400_000),
		"values":   `{"resourceType":"Patient","name":[` + strings.Repeat("1,", 1_000_000) + "1]}",
		"elements": `<Patient xmlns="http://hl7.org/fhir">` + strings.Repeat("<a/>", 1_000_000) + "</Patient>",
		"members":  strings.Repeat(files{".a": ""}.tarred(t)[:512], 10_000),
	} {
		require.Less(t, len(text), freeUnpackedSize/2)
		got := pipe(gzipped(t, text), "check", "-")
		assert.Equal(t, exitTrouble, got.code, name)
		assert.Contains(t, got.stderr, "raise --max-compression", name)
	}
}

func TestManifestAndLogAreSkipped(t *testing.T) {
	files{
		"a/Patient.ndjson": lines(clean), "a/manifest.json": inUTF16(manifest), "a/log.ndjson.gz": gzipped(t, lines(logLine)),
		"b/manifest.json": clean, "b/log.ndjson": lines(logLine, clean), "b/other.json": manifest,
		"b/c/manifest.json": `{"name":{"transactionTime":1,"output":1}}`, "only/manifest.json": manifest,
	}.enter(t)
	for _, args := range []string{"a", "a/Patient.ndjson a/log.ndjson.gz a/manifest.json"} {
		got := call(strings.Fields("convert --to json --mode recoverable --out out " + args)...)
		assert.Equal(t, exitPassed, got.code)
		assert.Contains(t, got.stdout, "manifest.json: note: skipped, since it is the manifest of a bulk export\n")
		assert.Contains(t, got.stdout, "log.ndjson.gz: note: skipped, since it is the log of a bulk export\n")
		assert.Equal(t, files{"Patient.ndjson": lines(clean)}, filesIn(t, "out"))
	}
	assert.Contains(t, call("check", "b").stdout, "5 resources in 4 files: 2 passed, 3 failed")
	assert.Equal(t, exitFailed, call("check", "only/manifest.json").code)
	assert.Equal(t, exitTrouble, call("check", "only").code)
}

func TestSpool(t *testing.T) {
	dir := t.TempDir()
	for _, s := range []*spool{newSpool(dir), newSpool(filepath.Join(dir, "missing"))} {
		for _, text := range []string{"ab", "cd"} {
			_, err := io.WriteString(s, text)
			require.NoError(t, err)
		}
		_, err := s.Seek(1, io.SeekStart)
		require.NoError(t, err)
		text, err := io.ReadAll(s)
		require.NoError(t, err)
		assert.Equal(t, "bcd", string(text))
		require.NoError(t, s.Close())
	}
	left, err := os.ReadDir(dir)
	require.NoError(t, err)
	assert.Empty(t, left)
}

func FuzzInput(f *testing.F) {
	export := files{"a.ndjson": lines(clean, wrongCode), "manifest.json": manifest}
	for _, seed := range []string{export.zipped(f), export.tarred(f), "[" + clean + "]", lines(clean, cutShort)} {
		f.Add(seed, true)
	}
	f.Fuzz(func(t *testing.T, input string, many bool) {
		got := pipe(input, "check", "--many="+strconv.FormatBool(many), "-")
		assert.LessOrEqual(t, got.code, exitTrouble)
		assert.Equal(t, got.code == exitTrouble, got.stderr != "", "trouble, and only trouble, is explained")
		assert.NotContains(t, got.stdout+got.stderr, "\x1b")
	})
}
