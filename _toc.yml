format: jb-book
root: chapters/intro
parts:
  - caption: Groundwork
    numbered: true
    chapters:
      - file: chapters/foundations
      - file: chapters/inference
  - caption: Models
    numbered: true
    chapters:
      - file: chapters/linear-failure-rate
        title: "Paper by Kantam et al.: the linear failure rate"
      - file: chapters/exponential-lindley
        title: "Paper by Rosaiah et al.: the exponential-Lindley model"
      - file: chapters/compound-rayleigh
        title: "Paper by Sirisha and Swamy: the compound Rayleigh"
      - file: chapters/choosing-a-model
  - caption: Tests of ageing
    numbered: true
    chapters:
      - file: chapters/efficacy
      - file: chapters/deshpande-kochar
        title: "Paper by Deshpande and Kochar: tests of exponentiality"
      - file: chapters/two-sample-ifr
        title: "Paper by Pandit and Gudaganavar: two samples"
  - caption: On your own
    numbered: true
    chapters:
      - file: chapters/your-data
      - file: chapters/sixth-paper
  - caption: Reference
    chapters:
      - file: chapters/ledger
      - file: chapters/audit-template
      - file: chapters/file-layouts
      - file: chapters/notation
      - file: chapters/datasets
      - file: chapters/teaching
      - file: chapters/speed
      - file: chapters/api
      - file: chapters/bibliography
