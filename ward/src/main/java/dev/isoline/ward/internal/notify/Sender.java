package dev.isoline.ward.internal.notify;

import dev.isoline.access.Failures;
import dev.isoline.schemas.avro.DeliveryState;
import dev.isoline.ward.internal.api.Receiver;
import dev.isoline.ward.internal.notify.Notice.OfAlert;
import dev.isoline.ward.internal.notify.Notice.OfIntervals;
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
import java.util.Objects;
import java.util.Optional;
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
  private static final long FIRST_PAUSE_MILLIS = 1000;
  private static final long SLICE_MILLIS = 1000;
  private static final long INTERVALS_REST_MILLIS = 2000;
  private static final Duration TIDYING = Duration.ofHours(1);
  private static final Logger LOG = LoggerFactory.getLogger(Sender.class);

  private final DueNotices agenda;
  private final DeliveryLog ledger;
  private final String name;
  private final InstantSource clock;
  private final Counter delivered;
  private final Counter failed;
  private final Counter abandoned;
  private volatile List<OfAlert> alerts = List.of();
  private volatile List<OfIntervals> intervals = List.of();
  private long intervalsDueMillis;
  private long tidyingDueMillis;
  private boolean failing;

  Sender(DueNotices agenda, InstantSource clock, MeterRegistry meters) {
    this.agenda = agenda;
    this.clock = clock;
    ledger = agenda.ledger();
    name = agenda.subscription().name();
    Tags receiver = Tags.of("receiver", name);
    delivered = meters.counter("isoline.notify.deliveries", receiver.and("outcome", "delivered"));
    failed = meters.counter("isoline.notify.deliveries", receiver.and("outcome", "failed"));
    abandoned = meters.counter("isoline.notify.deliveries", receiver.and("outcome", "abandoned"));
    meters.gauge("isoline.notify.pending", receiver, this, courier -> courier.status().pending());
    meters.gauge("isoline.notify.failing.seconds", receiver, this, Sender::failingSeconds);
  }

  /** A round is short, so that a new page never waits behind a backlog. */
  void round(boolean historyComplete) throws InterruptedException {
    sendAlerts();
    Optional<Duration> every = agenda.subscription().intervalsEvery();
    if (historyComplete && every.isPresent() && clock.millis() >= intervalsDueMillis) {
      sendIntervals(every.get());
    }
    if (failing && status().healthy()) {
      failing = false;
      LOG.info("Receiver {} has no failed message waiting any more", name);
    }
    if (clock.millis() >= tidyingDueMillis) {
      tidyingDueMillis = clock.millis() + TIDYING.toMillis();
      agenda.forgetTheOld(clock.millis());
    }
    ledger.save(clock.millis());
  }

  Receiver status() {
    List<DeliveryState> owed = owed();
    Optional<String> error =
        owed.stream()
            .filter(state -> state.getFailures() > 0)
            .max(Comparator.comparingLong(DeliveryState::getChangedMillis))
            .map(DeliveryState::getLastError);
    return new Receiver(name, error.isEmpty(), owed.size(), error.orElse(null));
  }

  /** A failure ends the round too, so a dead receiver costs one attempt a round. */
  private void sendAlerts() throws InterruptedException {
    long began = clock.millis();
    alerts = agenda.alerts(began);
    for (OfAlert waiting : alerts) {
      Optional<OfAlert> notice =
          rested(waiting) ? agenda.refreshed(waiting, clock.millis()) : Optional.empty();
      if (notice.isPresent()
          && (!attempt(notice.get()) || clock.millis() - began >= SLICE_MILLIS)) {
        return;
      }
    }
  }

  private void sendIntervals(Duration every) throws InterruptedException {
    long began = clock.millis();
    intervals = agenda.intervals(every, began);
    intervalsDueMillis = began + INTERVALS_REST_MILLIS;
    for (OfIntervals notice : intervals) {
      if (clock.millis() - began < SLICE_MILLIS && rested(notice) && attempt(notice)) {
        intervalsDueMillis = began;
      }
    }
  }

  private boolean rested(Notice notice) {
    DeliveryState state = ledger.of(notice.subject());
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
      agenda.subscription().channel().send(notice, clock.instant());
      ledger.settle(notice.subject(), notice.mark(), clock.millis());
      delivered.increment();

      return true;
    } catch (IOException | RuntimeException e) {
      if (e instanceof RuntimeException) {
        LOG.error("A message for receiver {} failed", name, Failures.withoutMessages(e));
      } else if (!failing) {
        LOG.warn("Receiver {} {}; trying again", name, cause(e));
      }
      failing = true;
      fail(notice, cause(e));
      return false;
    } finally {
      ledger.save(clock.millis());
    }
  }

  private void fail(Notice notice, String cause) {
    long now = clock.millis();
    ledger.failed(notice.subject(), cause, now);
    failed.increment();
    long since = ledger.of(notice.subject()).getFailingSinceMillis();
    boolean urgent = notice instanceof OfAlert about && Paging.needsAttention(about.alert(), now);
    if (now - since > DueNotices.PERSISTENCE.toMillis() && !urgent) {
      boolean over = notice instanceof OfAlert about && about.alert().clearedAt() != null;
      ledger.settle(notice.subject(), over ? Paging.CLOSED : notice.mark(), now);
      abandoned.increment();
      LOG.error("Gave up message {} for receiver {} after a day", notice.id(), name);
    }
  }

  private List<DeliveryState> owed() {
    return Stream.<Notice>concat(alerts.stream(), intervals.stream())
        .filter(notice -> !ledger.of(notice.subject()).getTold().equals(notice.mark()))
        .map(notice -> ledger.of(notice.subject()))
        .toList();
  }

  private double failingSeconds() {
    long now = clock.millis();
    return owed().stream()
        .filter(state -> state.getFailures() > 0)
        .mapToDouble(state -> (now - state.getFailingSinceMillis()) / 1000.0)
        .max()
        .orElse(0);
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
