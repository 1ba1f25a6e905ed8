package dev.isoline.ward.internal.notify;

import dev.isoline.access.Failures;
import dev.isoline.schemas.avro.DeliveryState;
import dev.isoline.ward.internal.api.Receiver;
import dev.isoline.ward.internal.notify.Notice.OfAlert;
import dev.isoline.ward.internal.notify.Notice.OfResult;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import java.io.IOException;
import java.net.ConnectException;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.net.http.HttpTimeoutException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Delivers to one receiver, a round at a time. Each message backs off by itself, so one that the
 * receiver will not take holds up no other.
 */
final class Sender {
  static final Duration LONGEST_PAUSE = Duration.ofSeconds(30);

  /** A receiver that keeps an alert's message waiting this long counts as failing. */
  private static final Duration LATE = Duration.ofSeconds(30);

  private static final long FIRST_PAUSE_MILLIS = 1000;
  private static final long SLICE_MILLIS = 1000;
  private static final long RESULTS_REST_MILLIS = 2000;
  private static final Duration TIDYING = Duration.ofHours(1);
  private static final Logger LOG = LoggerFactory.getLogger(Sender.class);

  private final DueNotices due;
  private final DeliveryLog log;
  private final String name;
  private final InstantSource clock;
  private final Counter delivered;
  private final Counter failed;
  private final Counter abandoned;
  private final Map<String, Long> waitingSince = new ConcurrentHashMap<>();
  private volatile List<OfAlert> alerts = List.of();
  private volatile List<OfResult> results = List.of();
  private long resultsDueMillis;
  private long tidyingDueMillis;
  private boolean failing;
  private boolean lastAttemptFailed;

  Sender(DueNotices due, InstantSource clock, MeterRegistry meters) {
    this.due = due;
    this.clock = clock;
    log = due.log();
    name = due.subscription().name();
    Tags receiver = Tags.of("receiver", name);
    delivered = meters.counter("isoline.notify.deliveries", receiver.and("outcome", "delivered"));
    failed = meters.counter("isoline.notify.deliveries", receiver.and("outcome", "failed"));
    abandoned = meters.counter("isoline.notify.deliveries", receiver.and("outcome", "abandoned"));
    meters.gauge("isoline.notify.pending", receiver, this, sender -> sender.status().pending());
    meters.gauge("isoline.notify.failing.seconds", receiver, this, Sender::failingSeconds);
    if (due.subscription().canary()) {
      meters.gauge(
          "isoline.canary.age.seconds",
          receiver,
          this,
          sender -> due.canaryAgeSeconds(clock.millis()));
    }
  }

  /** A round is short, so that a new page never waits behind a backlog. */
  void round(boolean historyComplete) throws InterruptedException {
    boolean alertsDone = sendAlerts();
    if (alertsDone && historyComplete && clock.millis() >= resultsDueMillis) {
      sendResults();
    }
    if (failing && status().healthy()) {
      failing = false;
      LOG.info("Receiver {} has no failed message waiting any more", name);
    }
    if (clock.millis() >= tidyingDueMillis) {
      tidyingDueMillis = clock.millis() + TIDYING.toMillis();
      due.forgetTheOld(clock.millis());
    }
    log.save(clock.millis());
  }

  /** The round of a ward that stands by: it sends nothing, but knows what is waiting. */
  void watch(boolean historyComplete) {
    listAlerts();
    if (historyComplete && clock.millis() >= resultsDueMillis) {
      listResults();
    }
  }

  Receiver status() {
    List<Notice> owed = owed();
    Optional<String> error =
        owed.stream()
            .map(notice -> log.of(notice.subject()))
            .filter(state -> state.getFailures() > 0)
            .max(Comparator.comparingLong(DeliveryState::getChangedMillis))
            .map(DeliveryState::getLastError)
            .or(
                () ->
                    Optional.of("takes messages too slowly").filter(text -> failingSeconds() > 0));
    return new Receiver(name, error.isEmpty(), owed.size(), error.orElse(null));
  }

  /** For how long a message has failed, or an alert has been waiting that is late by now. */
  double failingSeconds() {
    long now = clock.millis();
    long longest = 0;
    for (Notice notice : owed()) {
      DeliveryState state = log.of(notice.subject());
      long waited = now - waitingSince.getOrDefault(notice.subject(), now);
      longest =
          Math.max(longest, state.getFailures() > 0 ? now - state.getFailingSinceMillis() : 0);
      longest = Math.max(longest, waited >= LATE.toMillis() ? waited : 0);
    }
    return longest / 1000.0;
  }

  private void listAlerts() {
    long now = clock.millis();
    alerts = due.alerts(now);
    Set<String> subjects = alerts.stream().map(OfAlert::subject).collect(Collectors.toSet());
    waitingSince.keySet().retainAll(subjects);
    subjects.forEach(subject -> waitingSince.putIfAbsent(subject, now));
  }

  private void listResults() {
    results = due.results(clock.millis());
    resultsDueMillis = clock.millis() + RESULTS_REST_MILLIS;
  }

  /**
   * Returns false when time ran out. A failure ends it too, so a dead receiver costs one attempt.
   */
  private boolean sendAlerts() throws InterruptedException {
    long began = clock.millis();
    listAlerts();
    Stream<OfAlert> queue = alerts.stream();
    if (lastAttemptFailed) {
      // Messages that the receiver never takes must not use up every turn.
      queue = queue.sorted(Comparator.comparingLong(this::lastFailureMillis));
    }
    for (OfAlert notice : queue.filter(this::rested).toList()) {
      if (!attempt(notice) || clock.millis() - began >= SLICE_MILLIS) {
        return clock.millis() - began < SLICE_MILLIS || lastAttemptFailed;
      }
    }
    return true;
  }

  private void sendResults() throws InterruptedException {
    long began = clock.millis();
    listResults();
    for (OfResult notice : results) {
      if (clock.millis() - began < SLICE_MILLIS && rested(notice) && attempt(notice)) {
        resultsDueMillis = began;
      }
    }
  }

  private long lastFailureMillis(Notice notice) {
    DeliveryState state = log.of(notice.subject());
    return state.getFailures() == 0 ? 0 : state.getChangedMillis();
  }

  private boolean rested(Notice notice) {
    DeliveryState state = log.of(notice.subject());
    if (state.getFailures() == 0) {
      return true;
    }
    long doubled = FIRST_PAUSE_MILLIS << Math.min(state.getFailures() - 1, 20);
    // A clock that was set back must not hold a page up.
    long waited = Math.abs(clock.millis() - state.getChangedMillis());
    return waited >= Math.min(doubled, LONGEST_PAUSE.toMillis());
  }

  private boolean attempt(Notice notice) throws InterruptedException {

    try {
      due.subscription().channel().send(notice, clock.instant());
      due.delivered(notice, clock.millis());
      waitingSince.remove(notice.subject());
      lastAttemptFailed = false;
      delivered.increment();

      return true;
    } catch (IOException | RuntimeException e) {
      if (e instanceof RuntimeException) {
        LOG.error("A message for receiver {} failed", name, Failures.withoutMessages(e));
      } else if (!failing) {
        LOG.warn("Receiver {} {}; trying again", name, cause(e));
      }
      failing = true;
      lastAttemptFailed = true;
      fail(notice, cause(e));
      return false;
    } finally {
      log.save(clock.millis());
    }
  }

  private void fail(Notice notice, String cause) {
    long now = clock.millis();
    log.failed(notice.subject(), cause, now);
    failed.increment();
    long since = log.of(notice.subject()).getFailingSinceMillis();
    boolean urgent =
        notice instanceof OfAlert about
            ? Paging.needsAttention(about.alert(), now)
            : ((OfResult) notice).result().signature() != null;
    if (now - since > DueNotices.PERSISTENCE.toMillis() && !urgent) {
      boolean over = notice instanceof OfAlert about && about.alert().clearedAt() != null;
      log.settle(notice.subject(), over ? DeliveryLog.CLOSED : notice.mark(), now);
      abandoned.increment();
      LOG.error("Gave up message {} for receiver {} after a day", notice.id(), name);
    }
  }

  private List<Notice> owed() {
    return Stream.<Notice>concat(alerts.stream(), results.stream())
        .filter(notice -> !log.of(notice.subject()).getTold().equals(notice.mark()))
        .toList();
  }

  /** In our own words: a library's message may quote the address or the receiver's answer. */
  private static String cause(Exception failure) {
    if (failure instanceof Transport.Declined) {
      return Objects.toString(failure.getMessage());
    }
    if (failure instanceof HttpTimeoutException || failure instanceof SocketTimeoutException) {
      return "did not answer in time";
    }
    if (failure instanceof ConnectException || failure instanceof UnknownHostException) {
      return "cannot be reached";
    }
    return failure instanceof SSLException
        ? "failed TLS: " + Failures.rootMessage(failure)
        : "broke off (" + failure.getClass().getSimpleName() + ")";
  }
}
