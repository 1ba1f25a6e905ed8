package dev.isoline.access;

import dev.isoline.runtime.settings.Setting;
import dev.isoline.runtime.settings.SettingException;
import dev.isoline.runtime.settings.Settings;
import java.net.InetAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Where a server listens, and under which names it answers. */
public final class Binding {
  private static final Pattern IP_LITERAL =
      Pattern.compile("\\d{1,3}(\\.\\d{1,3}){3}|\\[[0-9a-f:.]+]");

  /** The settings of the server with this name. */
  record Keys(String name, int defaultPort) {
    Setting host() {
      return new Setting(
          name + ".host", "127.0.0.1", "Address to listen on. Any but loopback needs sign-in.");
    }

    Setting port() {
      return new Setting(
          name + ".port", "" + defaultPort, "Port to listen on; 0 takes a free one.");
    }

    Setting url() {
      return new Setting(name + ".url", "", "The address that users type, if it has a host name.");
    }

    Setting aliases() {
      return new Setting(name + ".aliases", "", "More host names to answer to, with commas.");
    }

    Setting proxied() {
      return new Setting(
          name + ".proxied", "false", "Take the caller's address from a proxy's X-Forwarded-For.");
    }

    List<Setting> all() {
      return List.of(host(), port(), url(), aliases(), proxied());
    }
  }

  private final String host;
  private final InetAddress address;
  private final int port;
  private final Optional<URI> url;
  private final List<String> aliases;
  private final boolean proxied;

  Binding(Keys keys, Settings settings, boolean signInSetUp) {
    host = settings.text(keys.host());
    address = resolve(keys.host(), host);
    port = settings.integer(keys.port(), 0, 65_535);
    url = settings.optional(keys.url()).map(text -> root(keys.url(), text));
    aliases = settings.list(keys.aliases());
    proxied = settings.flag(keys.proxied());
    if (!signInSetUp) {
      // A proxy in front of a loopback port opens it to the network just as well.
      refuseIf(!address.isLoopbackAddress(), keys.host());
      refuseIf(url.filter(u -> !isLoopbackName(u.getHost())).isPresent(), keys.url());
      refuseIf(!aliases.isEmpty(), keys.aliases());
      refuseIf(proxied, keys.proxied());
    }
  }

  public static InetAddress resolve(Setting setting, String host) {
    try {
      return InetAddress.getByName(host);
    } catch (UnknownHostException e) {
      throw new SettingException(setting.key() + ": " + host + " is no known address");
    }
  }

  /** Judged by the name alone, since what DNS says of it can change. */
  public static boolean isLoopbackName(String host) {
    return host.equalsIgnoreCase("localhost")
        || host.equals("[::1]")
        || host.matches("127(\\.\\d{1,3}){3}");
  }

  InetAddress address() {
    return address;
  }

  int port() {
    return port;
  }

  Optional<URI> url() {
    return url;
  }

  boolean proxied() {
    return proxied;
  }

  /** The host to put in a link when no URL is set. */
  String linkHost() {
    if (address.isAnyLocalAddress()) {
      return "127.0.0.1";
    }
    return host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host;
  }

  /** A page that points its own DNS name at this server cannot send a bare IP address as Host. */
  boolean answersTo(String hostHeader) {
    String asked = hostHeader.replaceFirst(":\\d*$", "").toLowerCase(Locale.ROOT);
    return isLoopbackName(asked)
        || (!address.isLoopbackAddress() && IP_LITERAL.matcher(asked).matches())
        || asked.equalsIgnoreCase(host)
        || url.filter(u -> u.getHost().equalsIgnoreCase(asked)).isPresent()
        || aliases.stream().anyMatch(asked::equalsIgnoreCase);
  }

  private static URI root(Setting setting, String text) {
    if (text.matches("https?://[\\w.:\\[\\]-]+/?")) {
      URI root = URI.create(text).resolve("/");
      if (root.getHost() != null) {
        return root;
      }
    }
    throw new SettingException(
        setting.key() + ": " + text + " is not of the form https://HOST or https://HOST:PORT");
  }

  private static void refuseIf(boolean reachable, Setting setting) {
    if (reachable) {
      throw new SettingException(
          setting.key()
              + " opens the server to other machines, so set up sign-in first:"
              + " access.file or access.oidc.issuer");
    }
  }
}
