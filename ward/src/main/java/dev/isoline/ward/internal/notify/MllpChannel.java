package dev.isoline.ward.internal.notify;

import dev.isoline.hospital.hl7.AlertReport;
import dev.isoline.hospital.hl7.AlertReport.Inactivation;
import dev.isoline.hospital.hl7.AlertReport.Phase;
import dev.isoline.hospital.hl7.Hl7Message;
import dev.isoline.hospital.hl7.Mllp;
import dev.isoline.hospital.hl7.OruWriter;
import dev.isoline.ward.internal.state.AlertCase;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;

/**
 * Sends HL7 and waits for its acknowledgement. Each message has a connection of its own, so no page
 * is written into a socket that a firewall has silently dropped.
 */
record MllpChannel(URI url, SSLContext tls, Duration timeout, OruWriter writer)
    implements Transport {
  @Override
  public void send(Notice notice, Instant now) throws IOException, InterruptedException {
    byte[] message = encode(notice, now);
    // The plain socket is the one to close: closing TLS would wait for a blocked write.
    try (var socket = new Socket()) {
      check(Deadline.within(timeout, () -> exchange(socket, message)), notice.id());
    }
  }

  byte[] encode(Notice notice, Instant now) {
    return notice instanceof Notice.OfAlert alert
        ? writer.alert(report(alert), notice.id(), now)
        : writer.intervals(((Notice.OfResult) notice).result(), notice.id(), now);
  }

  private byte[] exchange(Socket plain, byte[] message) throws IOException {
    plain.connect(new InetSocketAddress(url.getHost(), url.getPort()));
    try (Socket socket = url.getScheme().equals("mllp") ? plain : secured(plain)) {
      Mllp.write(socket.getOutputStream(), message);
      return Mllp.read(new BufferedInputStream(socket.getInputStream()))
          .orElseThrow(() -> new Declined("closed the connection with no acknowledgement"));
    }
  }

  private Socket secured(Socket plain) throws IOException {
    var socket =
        (SSLSocket) tls.getSocketFactory().createSocket(plain, url.getHost(), url.getPort(), true);
    SSLParameters parameters = socket.getSSLParameters();
    // Without this any trusted certificate would do, whoever it names.
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    socket.setSSLParameters(parameters);
    return socket;
  }

  private AlertReport report(Notice.OfAlert notice) {
    AlertCase alert = notice.alert();
    Inactivation inactivation =
        switch (notice.event()) {
          case ACKNOWLEDGED -> Inactivation.ALERT_ACKNOWLEDGED;
          case SNOOZED -> Inactivation.ALARM_PAUSED;
          default -> Inactivation.ENABLED;
        };
    return new AlertReport(
        notice.problem().id(),
        alert.id(),
        notice.whereabouts(),
        alert.kindName(),
        notice.priority(),
        alert.technical(),
        notice.text(),
        notice.valueMillis(),
        alert.limitMillis(),
        Instant.ofEpochMilli(notice.atMillis()),
        phase(notice),
        inactivation);
  }

  private Phase phase(Notice.OfAlert notice) {
    boolean plain = writer.layout() == OruWriter.Layout.PLAIN;
    if (!plain && notice.opening() && notice.event() != Notice.Event.CLEARED) {
      return Phase.START;
    }
    return switch (notice.event()) {
      case RAISED -> Phase.START;
      case ESCALATED -> plain ? Phase.ESCALATE : Phase.CONTINUE;
      case REMINDER -> Phase.CONTINUE;
      case WORSENED -> plain || notice.raisesPriority() ? Phase.ESCALATE : Phase.UPDATE;
      case EASED -> plain ? Phase.UPDATE : Phase.DEESCALATE;
      case MOVED, ACKNOWLEDGED, SNOOZED -> Phase.UPDATE;
      case CLEARED -> Phase.END;
    };
  }

  private static void check(byte[] answer, String controlId) throws Declined {
    Hl7Message acknowledgement;
    try {
      acknowledgement = Hl7Message.parse(answer);
    } catch (IllegalArgumentException e) {
      throw new Declined("did not answer in HL7");
    }
    String code = acknowledgement.get("MSA", 1);
    if (!code.matches("[AC]A")) {
      throw new Declined(code.matches("[AC][ER]") ? "answered " + code : "did not acknowledge");
    }
    if (!acknowledgement.get("MSA", 2).equals(controlId)) {
      throw new Declined("acknowledged another message");
    }
  }
}
