/** A reporter. A file's time includes its loading, since many run their campaigns there. */
export default class SlowestFiles {
  onTestRunEnd(files) {
    const timed = files.map((file) => {
      const { collectDuration, duration } = file.diagnostic();
      return { name: file.relativeModuleId, seconds: (collectDuration + duration) / 1000 };
    });
    console.log('The slowest files:');
    for (const { name, seconds } of timed.sort((a, b) => b.seconds - a.seconds).slice(0, 10))
      console.log(`${seconds.toFixed(1).padStart(7)} s  ${name}`);
  }
}
