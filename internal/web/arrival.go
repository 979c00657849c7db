package web

import (
	"errors"
	"io"
	"net"
	"net/http"
	"time"
)

// pieceBytes is how much memory an upload takes ahead of what has arrived.
const pieceBytes = 16 << 10

// An arrival is the body of an upload. It takes memory piece by piece, and nothing
// else, so one that stalls keeps no other upload waiting.
type arrival struct {
	server *server
	pieces net.Buffers
	taken  int64
}

// read ends when the client pauses for too long, and at the deadline at the latest.
func (a *arrival) read(w http.ResponseWriter, r *http.Request, name string, deadline time.Time) error {
	s, connection := a.server, http.NewResponseController(w)
	body := http.MaxBytesReader(w, r.Body, s.Limits.Upload)
	var piece []byte // the part of the latest piece that is still empty
	for {
		if len(piece) == 0 {
			if !a.take() {
				return refuse(http.StatusTooManyRequests,
					"the server has no memory for %s now; try again later, or use a shorter file", name)
			}
			piece = make([]byte, pieceBytes)
			a.pieces = append(a.pieces, piece[:0])
		}
		wait := min(clientTimeout, time.Until(deadline))
		_ = connection.SetReadDeadline(time.Now().Add(wait)) // else the server's own stays
		n, err := body.Read(piece)
		last := &a.pieces[len(a.pieces)-1]
		*last, piece = (*last)[:len(*last)+n], piece[n:]
		switch _, tooLarge := errors.AsType[*http.MaxBytesError](err); {
		case tooLarge:
			return s.tooLarge(name)
		case errors.Is(err, io.EOF):
			_ = connection.SetReadDeadline(deadline) // an earlier one would cancel the request while the file is read
			return nil
		case err != nil:
			return refuse(http.StatusBadRequest, "%s did not arrive whole within %v, or paused for %v; send it again",
				name, uploadTimeout, clientTimeout)
		}
	}
}

func (a *arrival) take() bool {
	if !a.server.arriving.Take(pieceBytes) {
		return false
	}
	if !a.server.runs.take(pieceBytes) {
		a.server.arriving.Give(pieceBytes)
		return false
	}
	a.taken += pieceBytes
	return true
}

func (a *arrival) release() {
	a.server.arriving.Give(a.taken)
	a.server.budget.Give(a.taken)
}
