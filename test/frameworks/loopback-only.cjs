// Preloaded into every program of an app. It refuses a connection that would leave the machine, and says so.
const { Socket } = require("node:net");

const { connect } = Socket.prototype;
Socket.prototype.connect = function (...args) {
  const [first, second] = args.flat();
  const host = typeof first === "object" ? !first.path && first.host : typeof second === "string" && second;
  if (!host || ["localhost", "127.0.0.1", "::1", "[::1]"].includes(host)) return connect.apply(this, args);
  console.error(`left loopback for ${host}`);
  process.nextTick(() => this.destroy(new Error(`${host} is not on loopback`)));
  return this;
};
