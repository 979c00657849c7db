package cluster

import (
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"slices"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/headcount-adn/headcount/internal/cluster/wire"
)

// version is what two processes must share to work together. It rises with every
// change to the messages or their packing. Protocols are compared one by one,
// when they are used: see decodeProtocol.
const version = "3"

// A stream is either end of a gRPC call.
type stream interface {
	SendMsg(any) error
	RecvMsg(any) error
}

// A handshaker is one side of the handshake that opens every call. Each side proves
// that it has the token without sending it. The coordinator does so first, so a
// stranger who calls a worker gets nothing to test guesses against.
type handshaker struct{ version, token string }

const nonceSize = 32

func (h handshaker) hello() *wire.Hello {
	nonce := make([]byte, nonceSize)
	_, _ = rand.Read(nonce) // it never fails
	return &wire.Hello{Version: h.version, Nonce: nonce, HasToken: h.token != ""}
}

func (h handshaker) proof(role string, coordinator, worker *wire.Hello) []byte {
	mac := hmac.New(sha256.New, []byte(h.token))
	mac.Write(slices.Concat([]byte(role), coordinator.Nonce, worker.Nonce))
	return mac.Sum(nil)
}

func exchange(s stream, hello *wire.Hello) (*wire.Hello, error) {
	_ = s.SendMsg(hello) // if that fails, RecvMsg has the reason
	answer := new(wire.Hello)
	return answer, s.RecvMsg(answer)
}

// greet is the coordinator's side.
func (h handshaker) greet(s stream) error {
	ours := h.hello()
	theirs, err := exchange(s, ours)
	if err != nil {
		return err
	}
	answer, err := exchange(s, &wire.Hello{Proof: h.proof("coordinator", ours, theirs)})
	if err != nil {
		return err
	}
	if !hmac.Equal(answer.Proof, h.proof("worker", ours, theirs)) {
		return status.Error(codes.FailedPrecondition, "cannot prove that it has the token; check the address")
	}
	return nil
}

// answer is the worker's side. Its errors follow the worker's name in a
// sentence that the coordinator's user reads.
func (h handshaker) answer(s stream) error {
	ours, theirs := h.hello(), new(wire.Hello)
	switch err := s.RecvMsg(theirs); {
	case err != nil:
		return err
	case theirs.Version != h.version:
		return status.Errorf(codes.FailedPrecondition,
			"has cluster version %s, and the coordinator %.20q; run the same build of headcount on both",
			h.version, theirs.Version)
	case ours.HasToken && !theirs.HasToken:
		return status.Error(codes.Unauthenticated, "requires a token")
	case !ours.HasToken && theirs.HasToken:
		return status.Error(codes.FailedPrecondition,
			"has no token, but the coordinator has; give both the same, or unset HEADCOUNT_TOKEN")
	}
	answer, err := exchange(s, ours)
	if err != nil {
		return err
	}
	if !hmac.Equal(answer.Proof, h.proof("coordinator", theirs, ours)) {
		return status.Error(codes.Unauthenticated, "has another token")
	}
	return s.SendMsg(&wire.Hello{Proof: h.proof("worker", theirs, ours)})
}
