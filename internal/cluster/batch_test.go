package cluster

import (
	"bytes"
	"strings"
	"testing"

	"github.com/asynkron/protoactor-go/remote"
	"google.golang.org/protobuf/proto"

	"github.com/headcount-adn/headcount/internal/cluster/wire"
)

func TestPiecesFitAndJoinEvenIfRepeated(t *testing.T) {
	var s splitter
	j := joiner{limit: 3 * grpcLimit}
	// The last two lie on either side of two whole pieces.
	for i, size := range []int{0, pieceSize + 1, 2*pieceSize - 7, 2*pieceSize - 6} {
		want := &wire.Reply{Id: uint64(i + 1), States: bytes.Repeat([]byte{1, 2, 3, 4, 5, 6, 7}, size/7+1)[:size]}
		pieces, err := s.split(want)
		if err != nil || len(pieces) != []int{1, 2, 2, 3}[i] {
			t.Fatalf("%d bytes make %d pieces, %v", size, len(pieces), err)
		}
		var got numbered
		for k, piece := range pieces {
			if proto.Size(batchOf(piece)) > grpcLimit-1<<10 {
				t.Errorf("piece %d leaves no room for a target", k)
			}
			if k > 0 {
				if early, err := j.add(pieces[k-1], new(wire.Reply)); early != nil || err != nil {
					t.Fatalf("a repeated piece gave a message, or the error %v", err)
				}
			}
			if got, err = j.add(piece, new(wire.Reply)); err != nil {
				t.Fatal(err)
			}
		}
		if !proto.Equal(got, want) {
			t.Errorf("%d bytes did not come back as they were", size)
		}
	}
}

func TestBulkyBytesAreNotCopied(t *testing.T) {
	data, request := batchOf(stepRequest(1, make([]byte, bulky)...)).GetMessageBatch().Envelopes[0].MessageData, new(wire.Request)
	if err := unmarshalInPlace(data, request); err != nil {
		t.Fatal(err)
	}
	if data[len(data)-1] = 7; request.GetStep().Inboxes[bulky-1] != 7 {
		t.Error("the inboxes are a copy")
	}
}

// FuzzUnmarshalInPlace holds it to protobuf's own decoder.
func FuzzUnmarshalInPlace(f *testing.F) {
	bulk := make([]byte, bulky)
	for _, message := range []proto.Message{
		stepRequest(1, bulk...), batchOf(stepRequest(1, bulk...)), &wire.Reply{Id: 1, Broadcasts: bulk, Halting: []uint32{1}, States: bulk},
		loadRequest(func(l *wire.Load) { l.States, l.Timed, l.Job.Scenario = bulk, true, bulk }),
	} {
		data, err := proto.Marshal(message)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(data)
		f.Add(append(data, data...))
		f.Add(data[:len(data)-1])
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, want := range []proto.Message{new(wire.Request), new(wire.Reply), new(wire.Piece), new(remote.RemoteMessage)} {
			got := proto.Clone(want)
			err, wantErr := unmarshalInPlace(data, got), proto.Unmarshal(data, want)
			if (err == nil) != (wantErr == nil) || err == nil && !proto.Equal(got, want) {
				t.Errorf("%T: got %v, %v; want %v, %v", want, got, err, want, wantErr)
			}
		}
	})
}

// FuzzReplies gives a link any batch, and uses whatever it takes for sound.
func FuzzReplies(f *testing.F) {
	reply := &wire.Reply{Id: 1, States: firstStates(2), Leader: firstStates(1)}
	whole := batchOf(reply).GetMessageBatch().Envelopes[0].MessageData
	for _, message := range []proto.Message{reply, &wire.Piece{Id: 1, Size: uint64(len(whole)), Data: whole}} {
		f.Add(must(proto.Marshal(batchOf(message).GetMessageBatch())))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		batch, l := new(remote.MessageBatch), &link{joiner: joiner{limit: 1 << 10}, awaited: map[uint64]func(*wire.Reply){1: nil}}
		if proto.Unmarshal(data, batch) != nil {
			return
		}
		opened, err := l.open(batch)
		if err != nil || opened == nil {
			return
		}
		m, request := &member{Member: Member{Count: 2}, reply: opened.(*wire.Reply)}, stepRequest(1)
		if request.WantStates = true; m.check(request, m.reply) != nil || m.reply.Fault != "" {
			return
		}
		c := &Coordinator{options: newTrial().Options, holders: []*member{m}}
		mergeTimings(&c.report, c.holders)
		c.takeSnapshot(c.repliedStates)
		m.log, c.logged = [][]byte{{1, 1}}, 2
		if err := c.replay(); m.reply.Id != 1 || err != nil && !strings.Contains(err.Error(), "Encoding") {
			t.Errorf("took reply %d, whose replay ends with %v", m.reply.Id, err)
		}
	})
}
