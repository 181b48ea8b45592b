import type { Span } from '../../model/trail.ts';
import type { Channel } from './channel.ts';

/**
 * Finds messages that NATS counts as delivered but will never deliver again, as 2.9 leaves behind when it
 * is killed. Redeliveries go first, so a message is stranded if nobody claims it for longer than its
 * deadline while other pulls are served.
 */
export class StrandedMessages {
  private unclaimedLooks = new Map<string, number>();
  private deliveries = 0;

  constructor(
    private readonly channel: Channel<Span>,
    private readonly patienceLooks: number,
  ) {}

  /** Call at a steady pace, with the names of the messages in the stream. */
  async look(names: readonly string[], claimed: ReadonlySet<string>): Promise<string[]> {
    const { delivered, num_waiting } = await this.channel.consumerInfo();
    const isInDemand = num_waiting > 0 || delivered.consumer_seq !== this.deliveries;
    const before = this.unclaimedLooks;
    const stranded: string[] = [];
    this.deliveries = delivered.consumer_seq;
    this.unclaimedLooks = new Map();
    for (const name of names.filter((each) => !claimed.has(each))) {
      const looks = (before.get(name) ?? 0) + Number(isInDemand);
      if (looks <= this.patienceLooks) this.unclaimedLooks.set(name, looks);
      else if ((await this.channel.sequenceOf(name)) <= delivered.stream_seq) stranded.push(name);
    }
    return stranded;
  }
}
