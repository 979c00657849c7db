package cluster

import (
	"bytes"
	"crypto/tls"
	"crypto/x509"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"google.golang.org/grpc"

	"github.com/headcount-adn/headcount/internal/cluster/wire"
)

func shortTrial(worker string) trial {
	tr := newTrial(worker)
	tr.rounds = 3
	return tr
}

func TestTheTokenIsNeededAndNeverSent(t *testing.T) {
	network := startRelay(t, use(t, guarded)[0])
	tr := shortTrial(network.address)
	tr.fails(t, network.address+" requires a token")
	tr.Token = "another"
	tr.fails(t, "has another token")
	tr.Token = token
	tr.matchesLocal(t, 0)
	if seen := network.seen(); bytes.Contains(seen, []byte(token)) || !bytes.Contains(seen, []byte(tr.Protocol.Name)) {
		t.Error("the traffic has the token, or the relay did not see the run")
	}
	tr.Workers = use(t, plain[0])
	tr.fails(t, "has no token, but the coordinator has")
}

func TestAWorkerMustProveTheTokenToo(t *testing.T) {
	// This one says yes to everything, and hands the coordinator's proof back.
	tr := shortTrial(serve(t, func(call grpc.ServerStream) error {
		for {
			hello := new(wire.Hello)
			if err := call.RecvMsg(hello); err != nil {
				return err
			}
			if err := call.SendMsg(hello); err != nil {
				return err
			}
		}
	}))
	tr.Token = token
	tr.fails(t, "cannot prove that it has the token")
}

func TestAProofServesOneCall(t *testing.T) {
	w := guarded
	ours := w.handshaker.hello()
	var proof *wire.Hello
	for attempt := range 2 {
		c := newCaller(t, w)
		theirs, err := exchange(c, ours)
		if err != nil {
			t.Fatal(err)
		}
		if attempt == 0 {
			proof = &wire.Hello{Proof: w.handshaker.proof("coordinator", ours, theirs)}
		}
		if _, err := exchange(c, proof); (err == nil) != (attempt == 0) {
			t.Errorf("use %d of the proof: %v", attempt+1, err)
		}
	}
}

func TestAnotherVersion(t *testing.T) {
	address := serve(t, func(call grpc.ServerStream) error { return handshaker{version: "0-older"}.answer(call) })
	shortTrial(address).fails(t, "has cluster version 0-older", `coordinator "`+version, "run the same build")
}

func TestTLS(t *testing.T) {
	network := startRelay(t, use(t, secure)[0])
	trusting := &tls.Config{RootCAs: x509.NewCertPool()}
	trusting.RootCAs.AddCert(must(x509.ParseCertificate(certificate.Certificate[0])))

	tr := shortTrial(network.address)
	tr.TLS = trusting
	tr.matchesLocal(t, 0)
	if bytes.Contains(network.seen(), []byte(tr.Protocol.Name)) {
		t.Error("the run can be read on the way")
	}
	tr.TLS = &tls.Config{RootCAs: x509.NewCertPool()}
	tr.fails(t, "is not trusted", "--tls-ca")
	tr.TLS = &tls.Config{RootCAs: trusting.RootCAs, ServerName: "another.test"}
	tr.fails(t, "is not trusted", "another.test")
	tr.TLS = nil
	tr.fails(t, "use --tls or --tls-ca")
	tr.Workers, tr.TLS = use(t, plain[0]), trusting
	tr.fails(t, "does not speak TLS")
}

func TestAddressesWithNoWorker(t *testing.T) {
	closed := listen(t)
	if err := closed.Close(); err != nil {
		t.Fatal(err)
	}
	newTrial(use(t, plain[0])[0], closed.Addr().String()).fails(t, closed.Addr().String()+" cannot be reached: connection refused")

	web := httptest.NewServer(http.NotFoundHandler())
	defer web.Close()
	shortTrial(strings.TrimPrefix(web.URL, "http://")).fails(t, "does not answer as a headcount worker")

	tr := shortTrial(listen(t).Addr().String())
	tr.Timeout = 100 * time.Millisecond
	tr.fails(t, "does not answer within 100ms")
}

func TestACallerThatSaysNothingIsSentAway(t *testing.T) {
	t.Parallel()
	_, err := newCaller(t, hasty[1]).exchange()
	wantError(t, err, "waited in vain")
}
