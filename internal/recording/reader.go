package recording

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/klauspost/compress/zstd"

	"github.com/headcount-adn/headcount/protocol"
)

// A Reader reads one recording. It starts no goroutine, and needs no closing.
type Reader struct {
	Header Header
	// Rounds is the number of whole rounds read so far.
	Rounds int64
	// End is set once Next has returned io.EOF.
	End *End

	chunks  chunkReader
	records *bufio.Reader
}

// NewReader reads a recording up to the end of its header.
func NewReader(source io.Reader) (*Reader, error) {
	file := bufio.NewReader(source)
	offset, err := readVersion(file)
	if err != nil {
		return nil, err
	}
	r := &Reader{chunks: chunkReader{r: file, offset: offset}}
	stream, err := zstd.NewReader(&r.chunks,
		zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow), zstd.WithDecoderMaxMemory(maxWindow))
	if err != nil {
		return nil, err
	}
	r.records = bufio.NewReader(stream)
	if err := r.readHeader(); err != nil {
		return nil, r.classify(err)
	}
	return r, nil
}

// IsSigned reports whether a file starts as a recording of any version does.
func IsSigned(file io.ReaderAt) bool {
	head := make([]byte, len(signature))
	_, err := file.ReadAt(head, 0)
	return err == nil && string(head) == signature
}

// readVersion checks the first line, and returns its length.
func readVersion(file *bufio.Reader) (int64, error) {
	data, err := file.ReadSlice('\n')
	line := string(data)
	switch {
	case errors.Is(err, io.EOF) && strings.HasPrefix(signature, strings.TrimRight(line, "0123456789")):
		return 0, ErrCutShort
	case err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, bufio.ErrBufferFull):
		return 0, err
	}
	text, signed := strings.CutPrefix(line, signature)
	found, err := strconv.Atoi(strings.TrimSuffix(text, "\n"))
	switch {
	case !signed || err != nil || found < 1:
		return 0, errors.New("not a recording; make one with headcount run --record")
	case found > version:
		return 0, fmt.Errorf("a recording of version %d, and this headcount reads up to version %d; use a newer one",
			found, version)
	}
	return int64(len(line)), nil
}

func (r *Reader) readHeader() error {
	if tag, err := r.records.ReadByte(); err != nil {
		return err
	} else if tag != headerTag {
		return damaged("it has no header")
	}
	h := &r.Header
	if err := r.readJSON(h); err != nil {
		return err
	}
	if h.Nodes < 1 || h.Nodes > maxNodes || h.Delta < 1 || h.Delta > maxNodes {
		return damaged("n = %d and Δ = %d are not both within 1 to %d", h.Nodes, h.Delta, maxNodes)
	}
	if h.Inputs != nil && !h.Inputs.cover(h.Nodes) {
		return damaged("its inputs are not those of %d nodes", h.Nodes)
	}
	return nil
}

// Next reads a round, and passes any links of its own to link. After the last
// round of a complete recording it returns io.EOF. After any error, the links
// that were passed mean nothing, and the reader is spent.
func (r *Reader) Next(link func(u, v int)) (Round, error) {
	round, err := r.readRound(link)
	switch {
	case err != nil:
		return Round{}, r.classify(err)
	case r.End != nil:
		return Round{}, io.EOF
	}
	r.Rounds++
	return round, nil
}

func (r *Reader) readRound(link func(u, v int)) (round Round, err error) {
	for err == nil {
		var tag byte
		tag, err = r.records.ReadByte()
		switch {
		case err != nil:
		case tag == linksTag && round == Round{}:
			round.Rewired, err = true, r.readLinks(link)
		case tag == verdictTag && round.Verdict == nil:
			round.Verdict = new(protocol.Verdict)
			err = r.readJSON(round.Verdict)
		case tag == roundTag && (round.Rewired || r.Rounds > 0):
			round.Check, err = r.readCheck()
			return round, err
		case tag == endTag && round == Round{}:
			return round, r.readEnd()
		default:
			err = damaged("a record of type %q is out of place", tag)
		}
	}
	return round, err
}

func (r *Reader) readLinks(link func(u, v int)) error {
	n := uint64(r.Header.Nodes)
	count, err := r.readNumber("number of links", r.Header.mostLinks())
	if err != nil {
		return err
	}
	for range count {
		u, err := r.readNumber("node", n-1)
		if err != nil {
			return err
		}
		v, err := r.readNumber("node", n-1)
		if err != nil {
			return err
		}
		link(u, v)
	}
	return nil
}

func (r *Reader) readCheck() (uint32, error) {
	data, err := r.records.Peek(4)
	if err != nil {
		return 0, err
	}
	check := binary.LittleEndian.Uint32(data)
	_, err = r.records.Discard(len(data))
	return check, err
}

func (r *Reader) readEnd() error {
	var end End
	if err := r.readJSON(&end); err != nil {
		return err
	}
	if end.Rounds != r.Rounds || end.Outcome == "" {
		return damaged("its end tells of %d rounds and the outcome %q", end.Rounds, end.Outcome)
	}
	if _, err := r.records.ReadByte(); !errors.Is(err, io.EOF) || !errors.Is(r.chunks.err, io.EOF) {
		return damaged("something follows its end")
	}
	r.End = &end
	return nil
}

func (r *Reader) readNumber(what string, limit uint64) (int, error) {
	number, err := binary.ReadUvarint(r.records)
	if err == nil && number > limit {
		return 0, damaged("the %s %d is above the limit of %d", what, number, limit)
	}
	return int(number), err
}

func (r *Reader) readJSON(value any) error {
	size, err := r.readNumber("record size", maxJSON)
	if err != nil {
		return err
	}
	data := make([]byte, size)
	if _, err := io.ReadFull(r.records, data); err != nil {
		return err
	}
	if err := json.Unmarshal(data, new(json.RawMessage)); err != nil {
		return err // a decoder would take a value that breaks off for the end of the file
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber()
	return decoder.Decode(value)
}

// classify says whose fault an error is. Whatever the layers above make of it,
// only the chunks know whether the file could not be read.
func (r *Reader) classify(err error) error {
	ranOut := func(err error) bool { return errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) }
	switch cause := r.chunks.err; {
	case errors.Is(err, ErrDamaged):
		return err
	case cause != nil && !ranOut(cause):
		return cause
	case cause != nil && ranOut(err):
		return ErrCutShort
	default:
		return damaged("%v", err)
	}
}

func damaged(format string, values ...any) error {
	return fmt.Errorf("%w: %s", ErrDamaged, fmt.Sprintf(format, values...))
}
