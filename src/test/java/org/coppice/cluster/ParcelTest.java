package org.coppice.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.List;
import org.apache.spark.SparkConf;
import org.apache.spark.serializer.KryoSerializer;
import org.apache.spark.serializer.SerializerInstance;
import org.coppice.base.Task;
import org.coppice.space.Box;
import org.junit.jupiter.api.Test;
import scala.reflect.ClassTag;
import scala.reflect.ClassTag$;

/** submit/check-spark runs whole fits in Kryo sessions, and with a jar that is added late. */
class ParcelTest {
  private static final Box BOX = new Box(0, 1, 2, 3);

  @Test
  void kryoCarriesRecordsLambdasAndImmutableLists() {
    SerializerInstance kryo = new KryoSerializer(new SparkConf(false)).newInstance();
    ClassTag<Parcel<Task<Integer, Box>>> type = ClassTag$.MODULE$.apply(Parcel.class);
    List<Box> boxes = List.of(BOX);
    Parcel<Task<Integer, Box>> sent = new Parcel<>(boxes::get);
    assertThat(kryo.deserialize(kryo.serialize(sent, type), type).content().apply(0))
        .isEqualTo(BOX);
  }

  @Test
  void anotherLoaderGetsOneCopyInItsOwnClasses() throws IOException {
    URL[] classes = {Box.class.getProtectionDomain().getCodeSource().getLocation()};
    try (URLClassLoader other = new URLClassLoader(classes, ClassLoader.getPlatformClassLoader())) {
      Parcel<Box> parcel = new Parcel<>(BOX);
      assertThat(parcel.apply(Parcel.LOADER)).isSameAs(BOX);
      assertThat(parcel.apply(other)).hasToString(BOX.toString()).isSameAs(parcel.apply(other));
      assertThat(parcel.apply(other).getClass().getClassLoader()).isSameAs(other);
    }
  }
}
