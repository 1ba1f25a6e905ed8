"""Talks to Isoline with Confluent's Python client and none of Isoline's code.

Sends one chunk of 50 s of made-up ECG at 60 beats a minute, then prints the first measured
interval as JSON. Arguments: brokers, registry URL, topic prefix.
"""

import json
import math
import struct
import sys
import time

from confluent_kafka import Consumer, Producer
from confluent_kafka.avro import CachedSchemaRegistryClient, MessageSerializer

RATE_HZ = 250
BED = "python-1"
# P, Q, R, S and T: time in the beat (s), height (microvolts), width (s).
WAVES = [(0.33, 140, 0.022), (0.475, -110, 0.007), (0.5, 1200, 0.01), (0.527, -250, 0.008),
         (0.77, 330, 0.042)]


def microvolts(second):
    return sum(height * math.exp(-0.5 * ((second % 1 - at) / width) ** 2)
               for at, height, width in WAVES)


def main(brokers, registry_url, prefix):
    registry = CachedSchemaRegistryClient({"url": registry_url})
    avro = MessageSerializer(registry)
    topic = prefix + "ecg.samples"
    schema_id, _, _ = registry.get_latest_schema(topic + "-value")

    counts = [round(microvolts(n / RATE_HZ)) for n in range(50 * RATE_HZ)]
    lead = {"name": "II", "microvoltsPerCount": 1.0,
            "samples": struct.pack("<%dh" % len(counts), *counts)}
    chunk = {"startMicros": 0, "rateHz": float(RATE_HZ), "leads": [lead], "bytesPerSample": 2,
             "startOfRecording": False, "endOfRecording": True}
    producer = Producer({"bootstrap.servers": brokers, "partitioner": "murmur2_random"})
    producer.produce(topic, key=BED, value=avro.encode_record_with_schema_id(schema_id, chunk))
    producer.flush(60)

    consumer = Consumer({"bootstrap.servers": brokers, "group.id": prefix + "python",
                         "auto.offset.reset": "earliest", "isolation.level": "read_committed"})
    consumer.subscribe([prefix + "ecg.intervals"])
    deadline = time.monotonic() + 150
    while time.monotonic() < deadline:
        message = consumer.poll(0.5)
        if message is not None and not message.error():
            interval = avro.decode_message(message.value())
            if interval["status"] == "OK":
                consumer.close()
                print(json.dumps(interval, default=lambda samples: len(samples)))
                return
    sys.exit("no measured interval came")


if __name__ == "__main__":
    main(*sys.argv[1:])
