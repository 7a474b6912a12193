package org.coppice.cluster;

import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.server.MiniYARNCluster;

/**
 * Hadoop's own HDFS and YARN daemons in one JVM, on loopback, until it is killed.
 * submit/check-spark runs it with a folder, in whose conf/ it leaves the settings for clients, and
 * a file to put at the root of HDFS.
 */
public final class LoopbackYarn {
  private LoopbackYarn() {}

  public static void main(String[] arguments) throws Exception {
    // The daemons' threads would keep a JVM alive whose start has failed.
    Thread.currentThread()
        .setUncaughtExceptionHandler(
            (thread, thrown) -> {
              thrown.printStackTrace();
              System.exit(1);
            });
    Path folder = Files.createDirectories(Path.of(arguments[0]).toAbsolutePath());
    Configuration settings = new YarnConfiguration();
    settings.set(MiniDFSCluster.HDFS_MINIDFS_BASEDIR, folder + "/hdfs");
    for (String daemon : List.of("resourcemanager", "nodemanager", "timeline-service")) {
      settings.set("yarn." + daemon + ".bind-host", "127.0.0.1");
    }
    settings.set("yarn.nodemanager.disk-health-checker.enable", "false");
    settings.set("yarn.nodemanager.delete.debug-delay-sec", "3600");
    settings.set("yarn.scheduler.capacity.root.queues", "default");
    settings.set("yarn.scheduler.capacity.root.default.capacity", "100");
    settings.set("yarn.scheduler.capacity.maximum-am-resource-percent", "1");
    try (MiniDFSCluster hdfs = new MiniDFSCluster.Builder(settings).build();
        MiniYARNCluster yarn = new MiniYARNCluster("coppice", 1, 1, 1)) {
      hdfs.getFileSystem()
          .copyFromLocalFile(
              new org.apache.hadoop.fs.Path("file:" + arguments[1]),
              new org.apache.hadoop.fs.Path("/"));
      yarn.init(settings);
      yarn.start();
      if (!yarn.waitForNodeManagersToConnect(60_000)) {
        throw new IllegalStateException("The node manager did not connect");
      }
      Configuration site = new Configuration(false);
      site.set("fs.defaultFS", hdfs.getURI().toString());
      for (String key :
          List.of(
              YarnConfiguration.RM_ADDRESS,
              YarnConfiguration.RM_SCHEDULER_ADDRESS,
              YarnConfiguration.RM_WEBAPP_ADDRESS)) {
        site.set(key, yarn.getConfig().get(key));
      }
      for (String name : List.of("core-site.xml", "yarn-site.xml")) {
        try (OutputStream out =
            Files.newOutputStream(Files.createDirectories(folder.resolve("conf")).resolve(name))) {
          site.writeXml(out);
        }
      }
      System.out.println("YARN is ready");
      Thread.currentThread().join();
    }
  }
}
