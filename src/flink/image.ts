// The official Docker image: its tags, and the configuration file that it ships.
import { JAVAS, type Java, moduleFlags, supports } from "./java-runtime.js";
import { JM, LEGACY, type Options, TM } from "./keys.js";
import { parseVersion, type Version } from "./versions.js";

export const SHIPPED_TOTAL = { taskManager: "1728m", jobManager: "1600m" } as const;

export interface Image {
  /** As it is written. */
  name: string;
  official: boolean;
  /** What its tag says. A tag of a custom image counts only where the image is named for Flink. */
  version: Version | undefined;
  java: Java | undefined;
}

const OFFICIAL = /^(?:(?:docker\.io\/)?(?:library\/|apache\/)?|public\.ecr\.aws\/docker\/library\/)flink$/;

export function parseImage(name: string): Image {
  const [, repository = "", tag = ""] = /^(.*?)(?::([^:/@]*))?(?:@.*)?$/s.exec(name) ?? [];
  const label = /(?:^|\/)(?:apache-|py)?flink$/.test(repository)
    ? /^v?(\d+\.\d+(?:\.\d+)?)(?![\d.])/.exec(tag)?.[1]
    : undefined;
  const digits = /(?:^|[-_.])(?:java|jdk|jre)-?(\d+)(?!\d)/.exec(tag)?.[1];
  return {
    name,
    official: OFFICIAL.test(repository),
    version: label === undefined ? undefined : parseVersion(label),
    java: JAVAS.find((java) => java === digits),
  };
}

/** The Java of an image once its tag has the target's version: its own variant if the target has it, or the default. */
export function javaOn({ official, java }: Image, target: Version): Java | undefined {
  if (java && supports(target, java)) return java;
  if (!official) return undefined;
  return target.has.noJava8 ? "17" : target.has.java11Image ? "11" : "8";
}

/** The target's tag in place of an official one, with the Scala and Java variants that it had where the target has them. */
export function tagOn(tag: string, image: Image, target: Version, chosen: Java | undefined): string {
  const isTarget = image.version?.release === target.release && !/^\d+\.\d+\.\d/.test(target.label);
  const scala = /scala_2\.1[12]/.exec(tag)?.[0].replace("11", target.has.noScala211 ? "12" : "11");
  const usual = javaOn({ ...image, java: undefined }, target);
  const java = chosen && (image.java || chosen !== usual) ? chosen : image.java;
  const variant = java && supports(target, java) && target.has.jobManagerModel ? `java${java}` : undefined;
  return [isTarget ? image.version?.label : target.label, scala, variant].filter(Boolean).join("-");
}

/** What bears on a migration in the image's own configuration file. */
export function shippedOptions(version: Version): Options {
  const { has } = version;
  const options = new Map<string, string>([
    has.taskManagerModel
      ? [TM.totalProcess, has.largerMetaspace ? SHIPPED_TOTAL.taskManager : "1568m"]
      : [LEGACY.tmHeapSize, "1024m"],
    has.jobManagerModel ? [JM.totalProcess, SHIPPED_TOTAL.jobManager] : [LEGACY.jmHeapSize, "1024m"],
  ]);
  if (has.java17) options.set("env.java.opts.all", moduleFlags(version));
  return options;
}
