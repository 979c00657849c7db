package web

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/display"
	"github.com/headcount-adn/headcount/internal/memory"
)

const contacts = "time,from,to\n1,ann,bob\n1,bob,cy\n2,ann,cy\n2,bob,cy\n"

func readContacts(t *testing.T, options headcount.NetworkOptions) *headcount.Network {
	t.Helper()
	network, err := headcount.ReadNetwork(strings.NewReader(contacts), options)
	if err != nil {
		t.Fatal(err)
	}
	return network
}

func (s *site) upload(query, content string) file {
	s.t.Helper()
	return decode[file](s.t, s.expect(http.StatusCreated, "", "POST /api/files?"+query, content).body)
}

func TestAnUploadedNetworkIsReadAsInspectReadsIt(t *testing.T) {
	s := newSite(t)
	f := s.upload("name=c.csv&leader=cy&largest_component=true", contacts)
	network := readContacts(t, headcount.NetworkOptions{Name: "c.csv", Leader: "cy", LargestComponent: true})
	if want := display.NetworkRows(network.Summary()); !slices.Equal(f.Reading, want) {
		t.Errorf("the reading is %q, want %q", f.Reading, want)
	}
	v := s.start(`{"paused": true, "file": "` + f.ID + `"}`)
	if !strings.HasPrefix(v.Command, "headcount run --network c.csv") || !strings.Contains(v.Command, "--leader cy") {
		t.Errorf("the command is %q", v.Command)
	}
	v.matches(headcount.Config{Network: network, Seed: 1})
	v.downloadsWhole()
	s.expect(http.StatusBadRequest, "which has 3", "POST /api/runs", `{"nodes": 4, "file": "`+f.ID+`"}`)
	s.expect(http.StatusBadRequest, "do not apply to a file", "POST /api/runs", `{"edits": "1:0-1,1-2", "file": "`+f.ID+`"}`)
}

func TestAnUploadedRecordingIsReplayed(t *testing.T) {
	stored, err := os.ReadFile("../../testdata/recordings/v1-history.rec")
	if err != nil {
		t.Fatal(err)
	}
	s := newSite(t)
	f := s.upload("name=old.rec", string(stored))
	v := s.start(`{"file": "` + f.ID + `"}`)
	if end := v.watch(ended); f.Kind != "recording" || !end.Replay.Matches || end.Result.Digest != confirm(t, string(stored)).Digest {
		t.Errorf("%+v ends as %+v, %+v", f, end.Result, end.Replay)
	}
	v.downloadsWhole()
	if end := s.start(`{"protocol": "adaptive", "file": "` + f.ID + `"}`).watch(ended); end.Replay.Checked || end.Result.Outcome != "counted" {
		t.Errorf("another protocol on its links ends as %+v, %+v", end.Result, end.Replay)
	}
	s.expect(http.StatusBadRequest, "fixed by the recording", "POST /api/runs", `{"seed": 2, "file": "`+f.ID+`"}`)
}

func TestTheOperatorsNetworkIsOnOffer(t *testing.T) {
	network := readContacts(t, headcount.NetworkOptions{})
	s := newSite(t, func(o *Options) { o.Network, o.Limits.Upload = network, 0 })
	s.expect(http.StatusOK, `"file":{"id":"served"`, "GET /api/options", "")
	s.start(`{"file": "served", "paused": true}`).matches(headcount.Config{Network: network, Seed: 1})
	s.expect(http.StatusForbidden, "--max-upload", "POST /api/files", contacts)
}

func TestNoRequestNamesAPath(t *testing.T) {
	path := filepath.Join(t.TempDir(), "contacts.csv")
	if err := os.WriteFile(path, []byte(contacts), 0o600); err != nil {
		t.Fatal(err)
	}
	s := newSite(t)
	s.expect(http.StatusBadRequest, "is not on this server", "POST /api/runs", fmt.Sprintf(`{"file": %q}`, path))
	s.expect(http.StatusNotFound, "is not on this server", "GET /api/files/"+url.PathEscape(path), "")
	s.expect(http.StatusBadRequest, "contacts.csv: ", "POST /api/files?name="+url.QueryEscape(path), "")
	if f := s.upload("name="+url.QueryEscape("a/--b\x1b.csv"), contacts); f.Name != "b.csv" {
		t.Errorf("the name is %q", f.Name)
	}
}

func TestBadUploadsAreRefused(t *testing.T) {
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	_, _ = packer.Write(bytes.Repeat([]byte("1 2\n"), 1<<19))
	_ = packer.Close()

	s := newSite(t, func(o *Options) { o.Limits.Upload, o.Limits.Nodes, o.Limits.BriefNodes = 64<<10, 2, 0 })
	s.expect(http.StatusRequestEntityTooLarge, "--max-upload", "POST /api/files", strings.Repeat("1 2\n", 1<<14+1))
	s.expect(http.StatusBadRequest, "memory", "POST /api/files", packed.String())
	s.expect(http.StatusBadRequest, "zip archive", "POST /api/files", "PK\x03\x04")
	s.expect(http.StatusBadRequest, `"setting":"leader"`, "POST /api/files?leader=dee", contacts)
	s.expect(http.StatusBadRequest, "use true or false", "POST /api/files?largest_component=maybe", contacts)
	s.expect(http.StatusBadRequest, "is unknown", "POST /api/files?max_memory=0", contacts)
	s.expect(http.StatusBadRequest, "--max-nodes", "POST /api/runs", `{"file": "`+s.upload("", contacts).ID+`"}`)
}

func TestOldFilesMakeRoomAndTheirRunsGoOn(t *testing.T) {
	s := newSite(t)
	first, second := s.upload("", contacts), s.upload("", contacts)
	v := s.start(`{"paused": true, "file": "` + second.ID + `"}`)
	s.expect(http.StatusOK, "", "GET /api/files/"+first.ID, "")
	for range maxCachedFiles - 1 {
		s.upload("", contacts)
	}
	s.expect(http.StatusOK, "", "GET /api/files/"+first.ID, "")
	s.expect(http.StatusNotFound, "upload it again", "GET /api/files/"+second.ID, "")
	v.matches(headcount.Config{Network: readContacts(t, headcount.NetworkOptions{}), Seed: 1})
}

func TestOnlyCachedFilesHoldMemory(t *testing.T) {
	s := newServer(t.Context(), Options{Limits: DefaultLimits, Room: memory.Room{Bytes: 128 << 20}})
	for i := range 3 * maxCachedFiles {
		content := []string{contacts, contacts, "PK\x03\x04"}[i%3]
		if _, err := s.receive(t.Context(), strings.NewReader(content), headcount.NetworkOptions{}); (err == nil) != (content == contacts) {
			t.Fatalf("%q: %v", content, err)
		}
	}
	if taken, want := s.budget.Taken(), maxCachedFiles*s.files.files[0].size; taken != want || want == 0 {
		t.Errorf("%d bytes are taken, want %d", taken, want)
	}
}

func TestStalledUploadsKeepNoOtherWaiting(t *testing.T) {
	s := newSite(t)
	var stalled []net.Conn
	for range 3 * maxReaders {
		connection, err := net.Dial("tcp", s.address())
		if err != nil {
			t.Fatal(err)
		}
		defer connection.Close() //nolint:errcheck // the server has all that it needs
		fmt.Fprintf(connection,
			"POST /api/files HTTP/1.1\r\nHost: localhost\r\nContent-Length: %d\r\nExpect: 100-continue\r\n\r\n",
			len(contacts))
		// The server asks for the body once it begins to read it.
		if _, err := io.ReadFull(connection, make([]byte, len("HTTP/1.1 100 Continue\r\n\r\n"))); err != nil {
			t.Fatal(err)
		}
		stalled = append(stalled, connection)
	}
	s.upload("", strings.Repeat("1 2\n", pieceBytes))
	fmt.Fprint(stalled[0], contacts)
	if status, err := bufio.NewReader(stalled[0]).ReadString('\n'); !strings.Contains(status, "201") {
		t.Errorf("the first upload was given up to make way: %q, %v", status, err)
	}
}

func TestAFullServerStillMakesRecordings(t *testing.T) {
	s := newSite(t, func(o *Options) { o.Limits.Runs = 1 })
	v := s.start(`{"nodes": 4, "round": 5}`)
	v.watch(paused)
	s.expect(http.StatusTooManyRequests, "limit of 1 run", "POST /api/runs", "")
	if got := confirm(t, v.expect(http.StatusOK, "", "GET "+v.path+"/recording", "").body); got.Rounds != 5 {
		t.Errorf("the recording has %d rounds", got.Rounds)
	}
}
