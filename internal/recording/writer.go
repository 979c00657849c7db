package recording

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/klauspost/compress/zstd"

	"github.com/headcount-adn/headcount/adversary"
)

// A cut loses the chunk that it falls in, and a kill the rounds not yet flushed.
// So a flush follows the round that makes those rounds a fraction of all so
// far, or too many bytes, or too old. Flushing every round would cost a system
// call each, and most of the compression.
const (
	flushFraction = 16
	flushBytes    = 64 << 10
	flushAge      = 100 * time.Millisecond
)

var errTooLarge = errors.New("above the limit")

// A Writer writes one recording. After an error it writes nothing more, so that
// what it leaves is cut short and not damaged.
type Writer struct {
	stream  *zstd.Encoder
	pending []byte // the records since the last flush
	written int    // the bytes of records before that, counted only while it matters
	flushed time.Time
	err     error
}

// NewWriter starts a recording on w.
func NewWriter(w io.Writer, header Header) (*Writer, error) {
	stream, err := zstd.NewWriter(&chunkWriter{w: w},
		zstd.WithEncoderConcurrency(1), zstd.WithWindowSize(maxWindow), zstd.WithEncoderCRC(false),
		// Random links repeat nothing, yet use few of the values of a byte.
		zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithAllLitEntropyCompression(true))
	if err != nil {
		return nil, err
	}
	writer := &Writer{stream: stream}
	_, writer.err = fmt.Fprintf(w, "%s%d\n", signature, header.version())
	writer.addJSON(headerTag, header)
	writer.flush()
	return writer, writer.err
}

// Round adds a round. Its links are written only if it is rewired.
func (w *Writer) Round(round Round, links []adversary.Link) error {
	if round.Rewired {
		data := binary.AppendUvarint(append(w.pending, linksTag), uint64(len(links)))
		for _, link := range links {
			data = binary.AppendUvarint(binary.AppendUvarint(data, uint64(link.U)), uint64(link.V))
		}
		w.pending = data
	}
	if round.Verdict != nil {
		w.addJSON(verdictTag, round.Verdict)
	}
	w.pending = binary.LittleEndian.AppendUint32(append(w.pending, roundTag), round.Check)
	if len(w.pending) >= w.written/flushFraction || time.Since(w.flushed) >= flushAge {
		w.flush()
	}
	return w.err
}

// End completes the recording.
func (w *Writer) End(end End) error {
	w.flush()
	w.addJSON(endTag, end)
	w.send(w.stream.Close)
	return w.err
}

func (w *Writer) addJSON(tag byte, value any) {
	data, err := json.Marshal(value)
	if len(data) > maxJSON {
		err = fmt.Errorf("a record of %d bytes is %w of %d", len(data), errTooLarge, maxJSON)
	}
	if w.err == nil {
		w.err = err
	}
	w.pending = append(binary.AppendUvarint(append(w.pending, tag), uint64(len(data))), data...)
}

func (w *Writer) flush() { w.send(w.stream.Flush) }

// send compresses the pending records, and has them written out by finish.
func (w *Writer) send(finish func() error) {
	if w.err == nil {
		_, w.err = w.stream.Write(w.pending)
	}
	if w.err == nil {
		w.err = finish()
	}
	w.written = min(w.written+len(w.pending), flushFraction*flushBytes)
	w.pending, w.flushed = w.pending[:0], time.Now()
}
