package recording

import (
	"bytes"
	"errors"
	"io"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"testing/synctest"
	"time"

	"github.com/klauspost/compress/zstd"
	"pgregory.net/rapid"

	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/seeded"
	"github.com/headcount-adn/headcount/internal/tests/testkit"
	"github.com/headcount-adn/headcount/protocol"
)

func TestMain(m *testing.M) { testkit.Main(m) }

type linkedRound struct {
	Round
	links []adversary.Link
}

// invent makes up rounds among n nodes. The format does not ask that they obey
// the model.
func invent(seed uint64, n, count int) []linkedRound {
	random := seeded.Stream(seed)
	rounds := make([]linkedRound, count)
	for i := range rounds {
		r := &rounds[i]
		r.Rewired, r.Check = i == 0 || random.Below(3) > 0, uint32(random.Uint64())
		for r.Rewired && len(r.links) < n-1 {
			r.links = append(r.links, adversary.Link{U: int32(random.Below(n)), V: int32(random.Below(n))})
		}
		if random.Below(20) == 0 {
			r.Verdict = &protocol.Verdict{Estimate: i, Reason: "energy-left", Round: int64(i + 1)}
		}
	}
	return rounds
}

func write(w io.Writer, n int, rounds []linkedRound) error {
	writer, err := NewWriter(w, Header{Nodes: n, Delta: 2})
	if err != nil {
		return err
	}
	for _, r := range rounds {
		_ = writer.Round(r.Round, r.links) // End must return the same error
	}
	return writer.End(End{Outcome: "counted", Rounds: int64(len(rounds))})
}

func encode(n int, rounds []linkedRound) []byte {
	var file bytes.Buffer
	if err := write(&file, n, rounds); err != nil {
		panic(err)
	}
	return file.Bytes()
}

// read returns the whole rounds, and io.EOF if the recording is complete.
func read(file io.Reader) (rounds []linkedRound, err error) {
	r, err := NewReader(file)
	for err == nil {
		var next linkedRound
		next.Round, err = r.Next(func(u, v int) { next.links = append(next.links, adversary.Link{U: int32(u), V: int32(v)}) })
		if err == nil {
			rounds = append(rounds, next)
		}
	}
	return rounds, err
}

func isPrefix(part, whole []linkedRound) bool {
	return len(part) == 0 || len(part) <= len(whole) && reflect.DeepEqual(part, whole[:len(part)])
}

func TestRoundsComeBack(t *testing.T) {
	roundTrip := func(t rapid.TB, n int, want []linkedRound) {
		got, err := read(bytes.NewReader(encode(n, want)))
		if !errors.Is(err, io.EOF) || len(got) != len(want) || !isPrefix(got, want) {
			t.Fatalf("read %d of %d rounds, or not the same ones: %v", len(got), len(want), err)
		}
	}
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 300).Draw(t, "n")
		roundTrip(t, n, invent(rapid.Uint64().Draw(t, "seed"), n, rapid.IntRange(0, 50).Draw(t, "rounds")))
	})
	// One round fills several chunks.
	roundTrip(t, 100_000, invent(1, 100_000, 2))
}

func TestEveryCutKeepsNearlyAllRoundsBeforeIt(t *testing.T) {
	want := invent(1, 6, 300)
	file := encode(6, want)
	for size := 0; size < len(file); size += 1 + size/100 {
		got, err := read(bytes.NewReader(file[:size]))
		if !errors.Is(err, ErrCutShort) || !isPrefix(got, want) {
			t.Fatalf("cut at %d of %d bytes: %d rounds, error %v", size, len(file), len(got), err)
		}
		if size > len(file)*9/10 && len(got) < len(want)*3/4 {
			t.Fatalf("cut at %d of %d bytes: only %d of %d rounds are left", size, len(file), len(got), len(want))
		}
	}
}

func TestNoDamagePassesForACut(t *testing.T) {
	want := invent(2, 4, 8)
	file := encode(4, want)
	for i := bytes.IndexByte(file, '\n') + 1; i < len(file); i++ {
		changed := slices.Clone(file)
		changed[i] ^= 1 << (i % 8)
		if got, err := read(bytes.NewReader(changed)); !errors.Is(err, ErrDamaged) || !isPrefix(got, want) {
			t.Fatalf("a flip in byte %d of %d: %d rounds, error %v", i, len(file), len(got), err)
		}
	}
	for _, tail := range [][]byte{{0}, file} {
		if _, err := read(bytes.NewReader(slices.Concat(file, tail))); !errors.Is(err, ErrDamaged) {
			t.Errorf("%d bytes after the end: error %v", len(tail), err)
		}
	}
}

func TestAReadErrorIsNeitherCutNorDamage(t *testing.T) {
	file, broken := encode(4, invent(2, 4, 8)), errors.New("input/output error")
	for _, size := range []int{3, len(file) / 2} {
		_, err := read(io.MultiReader(bytes.NewReader(file[:size]), iotest.ErrReader(broken)))
		if !errors.Is(err, broken) || errors.Is(err, ErrDamaged) {
			t.Errorf("after %d bytes: error %v", size, err)
		}
	}
}

// A disk is full once, and then has room again.
type disk struct {
	bytes.Buffer
	room int
}

var errFull = errors.New("no space left")

func (d *disk) Write(data []byte) (int, error) {
	if left := d.room - d.Len(); d.room > 0 && len(data) > left {
		d.room = 0
		d.Buffer.Write(data[:left])
		return left, errFull
	}
	return d.Buffer.Write(data)
}

func TestAFullDiskLeavesARecordingCutShort(t *testing.T) {
	want, file := invent(3, 6, 300), &disk{room: 2000}
	if err := write(file, 6, want); !errors.Is(err, errFull) {
		t.Fatalf("the writer's error is %v", err)
	}
	if got, err := read(file); !errors.Is(err, ErrCutShort) || len(got) == 0 || !isPrefix(got, want) {
		t.Errorf("%d rounds, error %v", len(got), err)
	}
}

func TestASlowRoundIsFlushedAtOnce(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var file bytes.Buffer
		w, err := NewWriter(&file, Header{Nodes: 4, Delta: 2})
		for i, r := range invent(4, 4, 1000) {
			slow := i >= 995
			if slow {
				time.Sleep(flushAge)
			}
			if err = errors.Join(err, w.Round(r.Round, r.links)); err != nil {
				t.Fatal(err)
			}
			if slow {
				if got, _ := read(bytes.NewReader(file.Bytes())); len(got) != i+1 {
					t.Fatalf("a kill after round %d would leave %d", i+1, len(got))
				}
			}
		}
	})
}

// wrap makes a file that is sound in all but its records.
func wrap(records string, options ...zstd.EOption) []byte {
	file := bytes.NewBufferString(signature + "1\n")
	options = append([]zstd.EOption{zstd.WithEncoderConcurrency(1), zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithWindowSize(1 << 16)}, options...)
	stream, _ := zstd.NewWriter(&chunkWriter{w: file}, options...)
	_, _ = io.WriteString(stream, records) // a Buffer cannot fail
	_ = stream.Flush()
	_ = stream.Close()
	return file.Bytes()
}

func record(tag, text string) string { return tag + string(rune(len(text))) + text }

var (
	pair       = record("H", `{"nodes":2,"delta":1}`)
	firstRound = "L\x01\x00\x01Rabcd"
)

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		file []byte
		want string
	}{
		{[]byte("1 2\n2 3\n"), "not a recording"},
		{bytes.Repeat([]byte{7}, 1<<16), "not a recording"},
		{[]byte(signature + "9\nanything"), "version 9"},
		{wrap(firstRound), "no header"},
		{wrap(pair, zstd.WithWindowSize(2*maxWindow)), "damaged"},
		{wrap(record("H", `{"nodes":2000000,"delta":1}`)), "not both within"},
		{wrap("H\xff\xff\xff\x7f"), "record size 268435455 is above"},
		{wrap(record("H", `[`)), "damaged: unexpected end of JSON"},
		{wrap(pair + "Rabcd"), "'R' is out of place"},
		{wrap(pair + "L\x00L\x00"), "'L' is out of place"},
		{wrap(pair + "L\x02"), "number of links 2 is above"},
		{wrap(pair + "L\x01\x00\x02"), "node 2 is above"},
		{wrap(pair + firstRound + record("E", `{"outcome":"counted","rounds":2}`)), "tells of 2 rounds"},
		{wrap(pair + firstRound + record("E", `{"outcome":"counted","rounds":1}`) + "R"), "follows its end"},
	} {
		if _, err := read(bytes.NewReader(c.file)); !strings.Contains(err.Error(), c.want) {
			t.Errorf("error %q, want %q", err, c.want)
		}
	}
}

// FuzzReader tries its input as a file, and, to get past the checksums, as the
// compressed stream and as the records.
func FuzzReader(f *testing.F) {
	f.Add(encode(5, invent(1, 5, 30)))
	f.Add([]byte(pair + firstRound + record("V", `{"estimate":2}`) + "Rabcd" + record("E", `{"outcome":"counted","rounds":2}`)))
	stream, _ := zstd.NewWriter(nil, zstd.WithEncoderConcurrency(1))
	f.Add(stream.EncodeAll([]byte(pair+strings.Repeat(firstRound, 20)), nil))
	f.Fuzz(func(t *testing.T, data []byte) {
		chunked := bytes.NewBufferString(signature + "1\n")
		_, _ = (&chunkWriter{w: chunked}).Write(data)
		for _, file := range [][]byte{data, chunked.Bytes(), wrap(string(data))} {
			r, err := NewReader(bytes.NewReader(file))
			for err == nil && r.Rounds < 1000 {
				_, err = r.Next(func(u, v int) {
					if min(u, v) < 0 || max(u, v) >= r.Header.Nodes {
						t.Fatalf("link %d-%d among %d nodes", u, v, r.Header.Nodes)
					}
				})
			}
			if errors.Is(err, io.EOF) && (r == nil || r.End == nil || r.End.Rounds != r.Rounds) {
				t.Fatal("a recording passed for complete without a matching end")
			}
		}
	})
}
