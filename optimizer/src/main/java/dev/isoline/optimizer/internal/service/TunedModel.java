package dev.isoline.optimizer.internal.service;

import dev.isoline.ecg.Parameter;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.auto.AutoModel;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.parameter.AutoParameters;
import dev.isoline.lab.auto.Example;
import dev.isoline.lab.auto.FineTuning;
import dev.isoline.lab.tuning.Sample;
import dev.isoline.lab.tuning.Tunable;
import dev.isoline.runtime.parameters.PublishedModels;
import dev.isoline.schemas.avro.ModelRecord;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The network of the {@code auto} engine, trained further on marked patients. */
record TunedModel(ParameterSet parent, byte[] file) {

  static TunedModel of(
      ParameterSet parent, PublishedModels published, List<Sample> samples, int steps, long seed) {
    List<List<Example>> patients =
        samples.stream()
            .collect(Collectors.groupingBy(Sample::patient, TreeMap::new, Collectors.toList()))
            .values()
            .stream()
            .map(TunedModel::examples)
            .toList();
    byte[] start = published.file(AutoModel.fileName(parent));
    return new TunedModel(parent, FineTuning.tune(start, patients, steps, seed));
  }

  long id() {
    return PublishedModels.idOf(file);
  }

  /** The parent's set with this model. It learnt the marks themselves, so none is shifted. */
  ParameterSet set() {
    ParameterSet set = parent.with(AutoParameters.MODEL, (double) id());
    for (Parameter shift : Tunable.AUTO.shifts().values()) {
      set = set.with(shift, shift.defaultValue());
    }
    return set;
  }

  /** The published models and this one, which is not published yet. */
  Models beside(PublishedModels published) {
    String own = AutoModel.fileName(id());
    return new Models(name -> name.equals(own) ? file : published.file(name));
  }

  ModelRecord toRecord(Map<String, Double> scores, long correctionsUntilMillis) {
    return ModelRecord.newBuilder()
        .setId(id())
        .setFile(ByteBuffer.wrap(file))
        .setParentId((long) parent.get(AutoParameters.MODEL))
        .setScores(scores)
        .setAuthor(OptimizerTopics.ACTOR)
        .setPublishedMillis(System.currentTimeMillis())
        .setCorrectionsUntilMillis(correctionsUntilMillis)
        .build();
  }

  private static List<Example> examples(List<Sample> patient) {
    return patient.stream()
        .flatMap(sample -> sample.marked().stream())
        .map(beat -> new Example(beat.strip(), beat.marks(), false))
        .toList();
  }
}
