import { existsSync, readdirSync, readFileSync } from "node:fs";
import { execaSync } from "execa";

/** A model takes longer than this to read an answer and make its next call. */
export const THINKING_MS = 1500;

const HAS_PROC = existsSync("/proc/self");

export async function millisecondsOf(work) {
  const startedAt = performance.now();
  await work();
  return performance.now() - startedAt;
}

export function median(values) {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
}

export function mean(values) {
  return values.reduce((sum, value) => sum + value) / values.length;
}

/** What `work` gives, `times` times in a row. */
export async function repeat(times, work) {
  const results = [];
  for (let index = 0; index < times; index++) results.push(await work(index));
  return results;
}

/** Of the process and all its descendants. */
export function residentMegabytes(pid) {
  const rows = lines("ps", "-ax", "-o", "pid=,ppid=,rss=").map((line) => line.trim().split(/\s+/).map(Number));
  const sum = (members) =>
    members.reduce((total, [own, , size]) => total + size + sum(rows.filter(([, parent]) => parent === own)), 0);
  return sum(rows.filter(([own]) => own === pid)) / 1024;
}

export function processorMilliseconds(pid) {
  if (HAS_PROC) {
    const [user, system] = readFileSync(`/proc/${pid}/stat`, "utf8").split(") ")[1].split(" ").slice(11).map(Number);
    return (user + system) * 10;
  }
  const [minutes, seconds] = lines("ps", "-o", "time=", "-p", pid)[0].split(":").map(Number);
  return (minutes * 60 + seconds) * 1000;
}

export function handlesOf(pid) {
  return HAS_PROC
    ? { threads: readdirSync(`/proc/${pid}/task`).length, descriptors: readdirSync(`/proc/${pid}/fd`).length }
    : { threads: lines("ps", "-M", "-p", pid).length - 1, descriptors: lines("lsof", "-p", pid).length - 1 };
}

export function printTable(title, rows) {
  const cell = (value) => (typeof value === "number" ? value.toFixed(value < 10 ? 2 : 0) : (value ?? ""));
  const texts = rows.map((row) => row.map(cell));
  const width = (column) => Math.max(...texts.map((row) => row[column]?.length ?? 0));
  const line = (row) => row.map((text, column) => (column ? text.padStart(width(column)) : text.padEnd(width(0))));
  console.log([`\n${title}`, ...texts.map((row) => line(row).join("   "))].join("\n"));
}

function lines(program, ...args) {
  return execaSync(program, args.map(String), { lines: true }).stdout;
}
