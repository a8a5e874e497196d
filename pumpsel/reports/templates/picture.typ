#let data = json(bytes(sys.inputs.data))
#set page(width: data.width * 1pt, height: auto, margin: 0pt, fill: white)
#image(bytes(data.svg), format: "svg", width: 100%)
