package web

import (
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"
)

const contentSecurityPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"

// guard keeps other sites in a visitor's browser from using the server. The
// check of Origin stops their writes, and that of Host stops a site that has
// pointed its own name at this address.
func guard(next http.Handler, hosts []string, public *url.URL) http.Handler {
	origins := http.NewCrossOriginProtection()
	if public != nil {
		hosts = append(slices.Clip(hosts), public.Hostname())
		_ = origins.AddTrustedOrigin(originOf(public)) // a URL with no scheme or host trusts nobody
	}
	return endpoint(func(w http.ResponseWriter, r *http.Request) error {
		header := w.Header()
		header.Set("Content-Security-Policy", contentSecurityPolicy)
		header.Set("Cross-Origin-Resource-Policy", "same-origin")
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Referrer-Policy", "same-origin")
		header.Set("Cache-Control", "no-store")
		if host := (&url.URL{Host: r.Host}).Hostname(); !ownHost(r, host, hosts) {
			return refuse(http.StatusForbidden, "the host %.80q is not one of this server's; use localhost, or add it with serve --allow-host", host)
		}
		if origins.Check(r) != nil {
			return refuse(http.StatusForbidden, "requests from other sites are refused; use this server's own page, "+
				"or if a proxy leads here, give its address to serve --public-url")
		}
		next.ServeHTTP(w, r)
		return nil
	})
}

// originOf returns the Origin header that a browser sends for a page at a URL.
func originOf(page *url.URL) string {
	usualPort := map[string]string{"http": ":80", "https": ":443"}[page.Scheme]
	return page.Scheme + "://" + strings.TrimSuffix(strings.ToLower(page.Host), usualPort)
}

func ownHost(r *http.Request, host string, allowed []string) bool {
	same := func(name string) bool { return strings.EqualFold(name, host) }
	if same("localhost") || slices.ContainsFunc(allowed, same) {
		return true
	}
	ip, err := netip.ParseAddr(host)
	if err != nil {
		return false
	}
	local, ok := r.Context().Value(http.LocalAddrContextKey).(*net.TCPAddr)
	return ip.IsLoopback() || ip.IsUnspecified() || ok && local.AddrPort().Addr().Unmap() == ip
}
