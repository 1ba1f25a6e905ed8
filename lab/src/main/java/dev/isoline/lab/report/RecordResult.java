package dev.isoline.lab.report;

import dev.isoline.lab.scoring.DetectionScore;
import dev.isoline.lab.scoring.RecordErrors;
import dev.isoline.lab.scoring.WindowError;
import java.util.List;
import java.util.Optional;

/** What measuring one record gave. */
public record RecordResult(
    String name,
    RecordErrors waves,
    List<WindowError> windows,
    Optional<DetectionScore> detection,
    Optional<TypicalBeat> typicalBeat) {}
