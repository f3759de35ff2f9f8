export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count.toLocaleString("en-US")} ${count === 1 ? noun : plural}`;
}

export function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** "false-proceed.occupied" is "False proceed: occupied". */
export function spoken(name: string): string {
  return capitalized(name.replace(".", ": ").replaceAll("-", " "));
}

export function seconds(value: number): string {
  return `${Number(value.toFixed(3))} s`;
}
