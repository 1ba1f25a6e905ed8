package dev.isoline.access;

import static java.nio.charset.StandardCharsets.UTF_8;

/** The sign-in page. It shows only our own words, never any from the request. */
final class SignInPage {
  private static final String FOLDER = "dev/isoline/access/";

  private SignInPage() {}

  static String html(boolean passwords, boolean provider, String problem) {
    return text("sign-in.html")
        .replace("{problem}", problem)
        .replace("{passwords}", passwords ? "" : "hidden")
        .replace("{provider}", provider ? "" : "hidden")
        .replace("{nobody}", passwords || provider ? "hidden" : "");
  }

  static String css() {
    return text("sign-in.css");
  }

  static String script() {
    return text("sign-in.js");
  }

  private static String text(String name) {
    return new String(ClasspathFiles.read(FOLDER + name).orElseThrow(), UTF_8);
  }
}
