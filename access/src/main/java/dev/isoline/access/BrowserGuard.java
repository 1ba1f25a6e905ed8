package dev.isoline.access;

import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import java.util.Objects;

/** Keeps other web sites from using a browser that can reach this server. */
final class BrowserGuard {
  private static final String CONTENT_SECURITY_POLICY =
      "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none';"
          + " form-action 'self'; frame-ancestors 'none'";

  private final Binding binding;
  private final boolean secure;

  BrowserGuard(Binding binding, boolean secure) {
    this.binding = binding;
    this.secure = secure;
  }

  void check(Context context) {
    context.header("Content-Security-Policy", CONTENT_SECURITY_POLICY);
    context.header("X-Content-Type-Options", "nosniff");
    context.header("Referrer-Policy", "same-origin");
    context.header("Cross-Origin-Resource-Policy", "same-origin");
    context.header("Cache-Control", "no-store");
    if (secure) {
      context.header("Strict-Transport-Security", "max-age=31536000");
    }
    String host = Objects.requireNonNullElse(context.header("Host"), "");
    if (!binding.answersTo(host)) {
      throw new Refusal(421, "this server does not answer to that host name; set its url setting");
    }
    if (fromAnotherSite(context, host) && !followsLink(context)) {
      throw new Refusal(403, "requests from other sites are refused");
    }
    if (context.isMultipart()) {
      // No route takes uploads, and Jetty would spool them to disk past the size limit.
      throw new Refusal(415, "multipart bodies are not taken");
    }
  }

  /** Programs send neither header. Browsers send the first over TLS and on loopback only. */
  private boolean fromAnotherSite(Context context, String host) {
    String site = context.header("Sec-Fetch-Site");
    if (site != null) {
      return !site.equals("same-origin") && !site.equals("none");
    }
    String origin = context.header("Origin");
    return origin != null
        && !origin.equalsIgnoreCase((secure ? "https://" : "http://") + host)
        && binding.url().filter(url -> url.toString().equalsIgnoreCase(origin + "/")).isEmpty();
  }

  private static boolean followsLink(Context context) {
    return context.method().equals(HandlerType.GET)
        && "document".equals(context.header("Sec-Fetch-Dest"));
  }
}
