package dev.isoline.optimizer.internal.report;

import dev.isoline.optimizer.internal.scoring.DetectionScore;
import dev.isoline.optimizer.internal.scoring.RecordErrors;
import java.util.Optional;

/** What measuring one record gave. */
public record RecordResult(
    String name,
    RecordErrors waves,
    Optional<DetectionScore> detection,
    Optional<TypicalBeat> typicalBeat) {}
