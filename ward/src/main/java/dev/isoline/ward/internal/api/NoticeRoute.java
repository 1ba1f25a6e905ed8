package dev.isoline.ward.internal.api;

import dev.isoline.access.Caller;
import dev.isoline.access.GuardedServer;
import dev.isoline.access.Refusal;
import dev.isoline.access.Role;
import dev.isoline.ward.internal.state.WardNotice;
import dev.isoline.ward.internal.state.WardState;
import dev.isoline.ward.internal.state.WardView;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.util.Map;

/** Says that somebody has seen a notice. The audit event is the record of that. */
record NoticeRoute(Ward ward) {

  void addTo(GuardedServer server) {
    server.post("/api/notices/{notice}/seen", Role.CLINICIAN, this::seen);
  }

  private void seen(Context context, Caller caller) {
    WardNotice notice =
        ward.read(caller, WardView::notices).stream()
            .filter(each -> each.id().equals(context.pathParam("notice")))
            .findAny()
            .orElseThrow(
                () -> new Refusal(404, "there is no such notice, or somebody has seen it"));
    var details = Map.of("notice", notice.id(), "at", Long.toString(notice.at()));
    String subject = notice.bed().isEmpty() ? "ward" : notice.bed();
    ward.audit().write(subject, caller, WardState.NOTICE_SEEN, subject, details);
    RequestPublisher.awaitBriefly(ward.feed().tuningSeen());
    context.status(HttpStatus.NO_CONTENT);
  }
}
