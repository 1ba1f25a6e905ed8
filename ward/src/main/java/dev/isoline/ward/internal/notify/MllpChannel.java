package dev.isoline.ward.internal.notify;

import dev.isoline.hospital.hl7.Hl7Message;
import dev.isoline.hospital.hl7.Mllp;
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
record MllpChannel(URI url, SSLContext tls, Duration timeout, OruMessages messages)
    implements Transport {

  @Override
  public void send(Notice notice, Instant now) throws IOException {
    try (Socket socket = open()) {
      socket.connect(new InetSocketAddress(url.getHost(), url.getPort()), (int) timeout.toMillis());
      socket.setSoTimeout((int) timeout.toMillis());
      Mllp.write(socket.getOutputStream(), messages.of(notice, now));
      check(
          Mllp.read(new BufferedInputStream(socket.getInputStream()))
              .orElseThrow(() -> new Declined("closed the connection with no acknowledgement")),
          notice.id());
    }
  }

  private Socket open() throws IOException {
    if (url.getScheme().equals("mllp")) {
      return new Socket();
    }
    var socket = (SSLSocket) tls.getSocketFactory().createSocket();
    SSLParameters parameters = socket.getSSLParameters();
    // Without this any trusted certificate would do, whoever it names.
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    socket.setSSLParameters(parameters);
    return socket;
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
