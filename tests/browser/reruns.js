// Whether Streamlit owes the page a run. Its own state in the page changes only once the server has begun.
(() => {
  // Field numbers of its BackMsg and ForwardMsg, and the status of a run that gives way to the next.
  const [RERUN, NEW_SESSION, FINISHED, FOR_A_RERUN] = [11, 4, 6, 2];
  const heard = new WeakSet();
  let asked = false;

  function numbers(buffer) {
    const [bytes, fields] = [new Uint8Array(buffer), new Map()];
    let at = 0;
    const varint = () => {
      let value = 0;
      for (let scale = 1; ; scale *= 128) {
        value += (bytes[at] & 127) * scale;
        if (!(bytes[at++] & 128)) return value;
      }
    };
    while (at < bytes.length) {
      const [tag, value] = [varint(), varint()];
      fields.set(tag >> 3, value);
      if ((tag & 7) === 2) at += value;
    }
    return fields;
  }

  function onMessage({ data }) {
    const fields = numbers(data);
    if (fields.has(NEW_SESSION)) [asked, window.runIsOwed] = [false, true];
    if (fields.has(FINISHED)) window.runIsOwed = asked || fields.get(FINISHED) === FOR_A_RERUN;
  }

  const { send } = WebSocket.prototype;
  WebSocket.prototype.send = function (message) {
    if (!heard.has(this)) this.addEventListener("message", onMessage);
    heard.add(this);
    if (numbers(message).has(RERUN)) asked = window.runIsOwed = true;
    return send.call(this, message);
  };
})();
