package web

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"
	"time"
	"unicode"

	"github.com/dustin/go-humanize"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/display"
	"github.com/headcount-adn/headcount/internal/recording"
	"github.com/headcount-adn/headcount/internal/settings"
)

const (
	// maxReaders uploads that have arrived are read at once.
	maxReaders = 2
	// uploadTimeout is how long an upload may take to arrive and to be read.
	uploadTimeout = time.Minute
	// readingFactor times the limit of an upload is the memory in which it is read,
	// and which all files in the cache share. That also bounds what it unpacks to.
	readingFactor = 16
	// With less than leastToRead free, the runs are to blame for a refusal, and not the file.
	leastToRead = 16 << 20
)

// postFile reads its body as a network file or a recording. The query has the
// options of "headcount inspect", and a name that serves only in messages.
func (s *server) postFile(w http.ResponseWriter, r *http.Request) error {
	options := headcount.NetworkOptions{Wording: headcount.AsKeys}
	known := fields{"name": asText(&options.Name)}
	for _, option := range display.NetworkOptions(&options) {
		known[settings.Keys.Name(option.Name)] = func(text string) error {
			if option.Set(text) != nil {
				return errNoBool // the others take any text
			}
			return nil
		}
	}
	if err := readQuery(r, known); err != nil {
		return err
	}
	options.Name = plainName(options.Name)
	switch {
	case s.Limits.Upload == 0:
		return refuse(http.StatusForbidden, "this server takes no files; start it with a --max-upload above 0")
	case r.ContentLength > s.Limits.Upload:
		return s.tooLarge(options.Name)
	}

	deadline := time.Now().Add(uploadTimeout)
	ctx, cancel := context.WithDeadline(r.Context(), deadline)
	defer cancel()
	_ = http.NewResponseController(w).SetWriteDeadline(deadline.Add(clientTimeout)) // else the shorter one stays
	body := arrival{server: s}
	defer body.release()
	if err := body.read(w, r, options.Name, deadline); err != nil {
		return err
	}
	select {
	case s.readers <- struct{}{}:
		defer func() { <-s.readers }()
	case <-ctx.Done():
		return refuse(http.StatusTooManyRequests, "the server is busy with other files; try again later")
	}
	f, err := s.receive(ctx, &body.pieces, options)
	if err != nil {
		return err
	}
	w.Header().Set("Location", "/api/files/"+f.ID)
	return respond(w, http.StatusCreated, f)
}

func (s *server) tooLarge(name string) error {
	return refuse(http.StatusRequestEntityTooLarge, "%s holds more than this server's limit of %s; use a shorter file, or start the server with a higher --max-upload",
		name, humanize.IBytes(uint64(s.Limits.Upload)))
}

// plainName keeps of a name what is safe in a message, and in a command that the
// visitor may paste.
func plainName(name string) string {
	name = strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return -1
		}
		return r
	}, name[strings.LastIndexAny(name, `/\`)+1:])
	return cmp.Or(fmt.Sprintf("%.80s", strings.TrimLeft(name, "-")), "upload")
}

// receive puts a file in the cache. It reads it within a part of the budget, and
// gives back what the file does not hold afterwards.
func (s *server) receive(ctx context.Context, body io.Reader, options headcount.NetworkOptions) (*file, error) {
	taken := s.files.room
	ok := s.runs.take(taken)
	if !ok {
		taken, _ = s.budget.Left()
		ok = taken >= leastToRead && s.budget.Take(taken)
	}
	if !ok || taken == 0 {
		return nil, refuse(http.StatusTooManyRequests, "the runs leave no memory to read a file; try again when one has ended")
	}
	defer func() { s.budget.Give(taken) }()

	// While it grows, the buffer takes up to twice its content.
	data, err := io.ReadAll(io.LimitReader(body, taken/2))
	switch {
	case err != nil:
		return nil, err
	case int64(len(data)) == taken/2:
		return nil, refuse(http.StatusRequestEntityTooLarge, "%s needs more than the %s of memory that the server has for it; use a shorter file",
			options.Name, humanize.IBytes(uint64(taken)))
	}
	options.MaxMemory = taken - int64(len(data))
	f, err := readFile(ctx, data, options)
	if err != nil {
		return nil, unreadable(err)
	}
	f.size = min(f.size, taken)
	taken -= f.size
	s.files.add(f)
	return f, nil
}

func readFile(ctx context.Context, data []byte, options headcount.NetworkOptions) (*file, error) {
	content := bytes.NewReader(data)
	if recording.IsSigned(content) {
		rec, err := headcount.OpenRecording(ctx, namedReader{content, options.Name})
		if err != nil {
			return nil, err
		}
		return recordingFile(rec, options.Name, int64(cap(data))), nil
	}
	network, err := headcount.ReadNetwork(bytes.NewReader(data), options)
	if err != nil {
		return nil, err
	}
	return networkFile(network), nil
}

// unreadable blames the file, or an option, for an error.
func unreadable(err error) error {
	if errors.Is(err, context.DeadlineExceeded) {
		return refuse(http.StatusRequestEntityTooLarge, "the file takes more than %v to read; use a shorter one", uploadTimeout)
	}
	if refused := asRefusal(err); refused.Setting != "" {
		return refused
	}
	return refuse(http.StatusBadRequest, "%s", err)
}

// A namedReader gives a recording its name in messages and in commands.
type namedReader struct {
	io.ReaderAt
	name string
}

func (r namedReader) Name() string { return r.name }

func recordingFile(rec *headcount.Recording, name string, size int64) *file {
	f := &file{Name: name, Kind: "recording", Protocol: rec.Protocol, recording: rec, size: size}
	row := func(name, value string) { f.Reading = append(f.Reading, [2]string{name, value}) }
	row("format", "a recording")
	row("protocol", rec.Protocol)
	if rec.Script != nil { // planning would execute it
		f.Script = textOf(rec.Script)
	} else if plan, err := rec.Plan(headcount.Config{MaxRounds: rec.Rounds}); err == nil {
		row("nodes", humanize.Comma(int64(plan.Nodes)))
		row("adversary", plan.Adversary)
	}
	row("rounds", humanize.Comma(rec.Rounds))
	switch {
	case rec.Damage != "":
		f.Warnings = []string{rec.Damage + ", so only the rounds before that are played"}
	case rec.Truncated:
		f.Warnings = []string{"the file is cut short, so the run ends where it does"}
	default:
		row("outcome", string(rec.Outcome))
		row("digest", rec.Digest)
	}
	return f
}
