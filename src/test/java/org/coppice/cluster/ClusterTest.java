package org.coppice.cluster;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.apache.spark.SparkConf;
import org.coppice.TestSpark;
import org.coppice.base.BadInput;
import org.junit.jupiter.api.Test;

class ClusterTest {
  @Test
  void aSessionWithKryoIsRefusedBeforeAnyTaskFails() {
    SparkConf shared = TestSpark.session().sparkContext().conf();
    shared.set("spark.serializer", "org.apache.spark.serializer.KryoSerializer");
    try {
      assertThatThrownBy(TestSpark::cluster)
          .isInstanceOf(BadInput.class)
          .hasMessageContaining("spark.serializer");
    } finally {
      shared.remove("spark.serializer");
    }
  }
}
