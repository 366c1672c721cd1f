HOSTILE = """</script><img src=x onerror="document.title='run'">=1+1 a|"b {{7*7}}\u2028`"""
RARE = "𠊎講𪜶 Tsia̍h o͘ ṳ̂"
