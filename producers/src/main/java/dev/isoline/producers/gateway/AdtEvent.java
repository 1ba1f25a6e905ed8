package dev.isoline.producers.gateway;

import dev.isoline.schemas.avro.PatientMovement;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an ADT message says of one patient.
 *
 * @param movement the part that is stored, in which the identifiers are digests
 * @param location that of PV1-3
 * @param priorLocation that of PV1-6, for a transfer
 */
record AdtEvent(
    PatientMovement movement,
    String patient,
    @Nullable String visit,
    List<String> location,
    List<String> priorLocation) {}
