package dev.isoline.ward.internal.notify;

import dev.isoline.access.Tls;
import dev.isoline.ecg.Alert;
import dev.isoline.hospital.hl7.OruWriter;
import dev.isoline.runtime.settings.Setting;
import dev.isoline.runtime.settings.SettingException;
import dev.isoline.runtime.settings.Settings;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What one receiver wants, and how to reach it.
 *
 * @param escalateAfter present for a receiver that hears only of alerts unanswered for this long
 * @param intervalsEvery present for a receiver of intervals
 * @param foldFrom how many waiting alerts of one kind make a flood; 0 for never
 * @param signed whether it gets the readings that clinicians sign
 * @param canary whether it gets the canary's alerts
 */
record Subscription(
    String name,
    Transport channel,
    Set<Alert.Kind> kinds,
    Optional<Duration> escalateAfter,
    Optional<Duration> intervalsEvery,
    int foldFrom,
    boolean signed,
    boolean canary) {

  private static final int MIN_SECRET_LENGTH = 16;
  private static final List<Alert.Kind> PAGING_KINDS =
      Arrays.stream(Alert.Kind.values())
          .filter(kind -> kind.priority() != Alert.Priority.ADVISORY && kind != Alert.Kind.UNKNOWN)
          .toList();

  private static final Setting URL =
      new Setting(
          "notify.*.url", "", "A receiver: `https://`, `http://`, `mllps://` or `mllp://`.");
  private static final Setting SECRET =
      new Setting("notify.*.secret", "", "Signs a webhook's requests; 16 characters or more.");
  private static final Setting KINDS =
      new Setting("notify.*.kinds", "all", "The alerts to send: `all`, `none` or a list of kinds.");
  private static final Setting AFTER =
      new Setting("notify.*.escalate.after", "", "Send only alerts unanswered for this long.");
  private static final Setting INTERVALS =
      new Setting("notify.*.intervals", "", "Send each patient's intervals this often (MLLP).");
  private static final Setting SIGNED =
      new Setting(
          "notify.*.signed", "", "Send signed readings (MLLP). Default: if it gets intervals.");
  private static final Setting CANARY =
      new Setting("notify.*.canary", "false", "Send the canary's test alerts.");
  private static final Setting APPLICATION =
      new Setting("notify.*.application", "", "The receiving application, for MSH-5.");
  private static final Setting FACILITY =
      new Setting("notify.*.facility", "", "The facility, for MSH-4 and MSH-6.");
  private static final Setting TIMEOUT =
      new Setting(
          "notify.*.timeout", "10s", "How long a whole exchange with the receiver may take.");
  private static final Setting FOLD =
      new Setting(
          "notify.*.fold.from",
          "10",
          "This many waiting low-priority alerts of a kind go as one message; 0 is never.");
  private static final Setting LAYOUT =
      new Setting(
          "notify.*.layout",
          "plain",
          "Of HL7: `plain`, `ihe` (PCD-04) or `ihe_answers` (which asks for PCD-05).");
  private static final Setting AUTHORITY =
      new Setting(
          "notify.*.authority",
          "",
          "For PID-3.4 when the admission named none. Default: the facility.");
  static final List<Setting> SETTINGS =
      Stream.concat(
              Stream.of(
                  URL,
                  SECRET,
                  KINDS,
                  AFTER,
                  INTERVALS,
                  SIGNED,
                  CANARY,
                  APPLICATION,
                  FACILITY,
                  LAYOUT,
                  AUTHORITY,
                  FOLD,
                  TIMEOUT),
              new Tls("notify.*").settings().stream())
          .toList();

  /** Every receiver that has a setting. One that is half set up is refused, not passed over. */
  static List<Subscription> allIn(Settings settings) {
    return settings.withPrefix("notify.").entrySet().stream()
        .filter(given -> !given.getValue().isEmpty())
        .map(given -> nameIn("notify." + given.getKey()))
        .distinct()
        .map(name -> of(name, settings))
        .toList();
  }

  private static String nameIn(String key) {
    String name = key.split("\\.", -1)[1];
    if (!name.matches("[a-z0-9-]{1,40}")
        || SETTINGS.stream().noneMatch(family -> member(family, name).key().equals(key))) {
      throw new SettingException(
          "setting " + key + ": a receiver's name is 1 to 40 small letters, digits or dashes");
    }
    return name;
  }

  private static Subscription of(String name, Settings settings) {
    Transport channel = channel(name, settings);
    Optional<Duration> every = duration(member(INTERVALS, name), settings);
    if (every.isPresent() && (every.get().isZero() || channel instanceof Webhook)) {
      throw new SettingException(
          "setting " + member(INTERVALS, name).key() + " needs a time over 0 and an MLLP receiver");
    }
    boolean signed =
        settings.isGiven(member(SIGNED, name))
            ? settings.flag(member(SIGNED, name))
            : every.isPresent();
    if (signed && channel instanceof Webhook) {
      throw new SettingException(
          "setting " + member(SIGNED, name).key() + " needs an MLLP receiver");
    }
    boolean canary = settings.flag(member(CANARY, name));
    if (canary && settings.optional(member(AFTER, name)).isPresent()) {
      throw new SettingException(
          "setting " + member(CANARY, name).key() + " is for a receiver without escalate.after");
    }
    Set<Alert.Kind> kinds = kinds(member(KINDS, name), settings);
    return new Subscription(
        name,
        channel,
        kinds,
        duration(member(AFTER, name), settings),
        every,
        settings.integer(member(FOLD, name), 0, 100_000),
        signed,
        canary);
  }

  private static Transport channel(String name, Settings settings) {
    URI url = url(member(URL, name), settings);
    Duration timeout = settings.duration(member(TIMEOUT, name));
    if (timeout.isZero() || timeout.toMinutes() >= 10) {
      throw settings.refusal(member(TIMEOUT, name), "over 0 and under 10m");
    }
    var tls = new Tls("notify." + name).context(settings);
    if (url.getScheme().startsWith("mllp")) {
      return new MllpChannel(url, tls, timeout, writer(name, settings));
    }
    String secret = settings.text(member(SECRET, name));
    if (secret.length() < MIN_SECRET_LENGTH) {
      throw new SettingException(
          "setting %s needs %d characters or more"
              .formatted(member(SECRET, name).key(), MIN_SECRET_LENGTH));
    }
    return new Webhook(url, tls, timeout, secret);
  }

  private static OruWriter writer(String name, Settings settings) {
    Setting named = member(LAYOUT, name);
    OruWriter.Layout layout =
        Arrays.stream(OruWriter.Layout.values())
            .filter(each -> each.name().equalsIgnoreCase(settings.text(named)))
            .findAny()
            .orElseThrow(() -> settings.refusal(named, "plain, ihe or ihe_answers"));
    String facility = settings.text(member(FACILITY, name));
    String authority = settings.optional(member(AUTHORITY, name)).orElse(facility);
    if (layout != OruWriter.Layout.PLAIN && authority.isEmpty()) {
      throw new SettingException(
          "setting " + named.key() + " needs " + member(FACILITY, name).key());
    }
    return new OruWriter(layout, settings.text(member(APPLICATION, name)), facility, authority);
  }

  /** The error does not quote the address, which may hold a secret. */
  private static URI url(Setting setting, Settings settings) {
    try {
      var url = new URI(settings.text(setting));
      String scheme = String.valueOf(url.getScheme());
      boolean usable = scheme.matches("https?") || (scheme.matches("mllps?") && url.getPort() > 0);
      if (usable && url.getHost() != null && url.getPort() <= 65_535 && url.getUserInfo() == null) {
        return url;
      }
    } catch (URISyntaxException e) {
      // The same line below covers every wrong form.
    }
    throw new SettingException(
        "setting " + setting.key() + " must be http(s)://HOST/PATH or mllp(s)://HOST:PORT");
  }

  private static Set<Alert.Kind> kinds(Setting setting, Settings settings) {
    if (settings.text(setting).equals("none")) {
      return Set.of();
    }
    List<String> known = PAGING_KINDS.stream().map(Alert.Kind::label).toList();
    List<String> named = settings.text(setting).equals("all") ? known : settings.list(setting);
    if (named.isEmpty() || !known.containsAll(named)) {
      throw settings.refusal(setting, "none, or some of " + String.join(",", known) + ", or all");
    }
    Predicate<Alert.Kind> graverThanListed =
        kind ->
            kind.graverThan(Alert.Kind.QTC_HIGH)
                && PAGING_KINDS.stream()
                    .anyMatch(listed -> named.contains(listed.label()) && kind.graverThan(listed));
    // A kind of a later release may be graver than any that is listed, so every receiver gets it.
    return Arrays.stream(Alert.Kind.values())
        .filter(
            kind ->
                kind == Alert.Kind.UNKNOWN
                    || named.contains(kind.label())
                    || graverThanListed.test(kind))
        .collect(Collectors.toUnmodifiableSet());
  }

  private static Optional<Duration> duration(Setting setting, Settings settings) {
    return settings.optional(setting).map(given -> settings.duration(setting));
  }

  private static Setting member(Setting family, String name) {
    return new Setting(family.key().replace("*", name), family.defaultValue(), family.meaning());
  }
}
